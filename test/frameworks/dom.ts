// React looks for a document when it loads, so this must be imported before it.
import { Window } from 'happy-dom';

const window = new Window();
const { document, HTMLElement, Event } = window;
Object.assign(globalThis, { window, document, HTMLElement, Event, IS_REACT_ACT_ENVIRONMENT: true });
Object.defineProperty(globalThis, 'navigator', { value: window.navigator });

export const closeWindow = () => window.happyDOM.close();
