import { orderData } from '../workloads/order/data';
import { series } from '../workloads/workload';

/** What travels in both directions. It is wrapped in an object, since `ValidationPipe` cannot check a bare array. */
export const listData = { orders: series(100, orderData) };
