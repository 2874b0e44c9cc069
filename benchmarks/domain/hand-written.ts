import { boolean, number, object, string, strings } from '../workloads/checks';
import type { Mapper } from '../workloads/mapper';
import { Article, Card, EMAIL, Member, type Payment, Price, Transfer, Voucher } from './model';

function readCommon<Subtype extends Payment>(payment: Subtype, data: Record<string, unknown>): Subtype {
  payment.id = number(data.id, 'id');
  payment.payer = string(data.payer, 'payer');
  payment.cents = number(data.cents, 'cents');
  payment.currency = string(data.currency, 'currency');
  return payment;
}

export const payments: Mapper<Payment> = {
  read(value) {
    const data = object(value, 'payment');
    if (data.kind === 'card') {
      const card = readCommon(new Card(), data);
      card.last4 = string(data.last4, 'last4');
      card.expires = string(data.expires, 'expires');
      return card;
    }
    if (data.kind === 'transfer') {
      const transfer = readCommon(new Transfer(), data);
      transfer.iban = string(data.iban, 'iban');
      transfer.instant = boolean(data.instant, 'instant');
      return transfer;
    }
    if (data.kind !== 'voucher') throw new TypeError('kind: expected a tag');
    const voucher = readCommon(new Voucher(), data);
    voucher.code = string(data.code, 'code');
    return voucher;
  },
  write(payment) {
    const id = number(payment.id, 'id');
    const payer = string(payment.payer, 'payer');
    const cents = number(payment.cents, 'cents');
    const currency = string(payment.currency, 'currency');
    if (payment instanceof Card) {
      const last4 = string(payment.last4, 'last4');
      return { kind: 'card', id, payer, cents, currency, last4, expires: string(payment.expires, 'expires') };
    }
    if (payment instanceof Transfer) {
      const iban = string(payment.iban, 'iban');
      return {
        kind: 'transfer',
        id,
        payer,
        cents,
        currency,
        iban,
        instant: boolean(payment.instant, 'instant'),
      };
    }
    if (!(payment instanceof Voucher)) throw new TypeError('expected a payment');
    return { kind: 'voucher', id, payer, cents, currency, code: string(payment.code, 'code') };
  },
};

export const prices: Mapper<Price> = {
  read(value) {
    const data = object(value, 'price');
    return new Price(
      string(data.sku, 'sku'),
      number(data.cents, 'cents'),
      string(data.currency, 'currency'),
      number(data.taxRate, 'taxRate'),
      boolean(data.isNet, 'isNet'),
    );
  },
  write: (price) => ({
    sku: string(price.sku, 'sku'),
    cents: number(price.cents, 'cents'),
    currency: string(price.currency, 'currency'),
    taxRate: number(price.taxRate, 'taxRate'),
    isNet: boolean(price.isNet, 'isNet'),
  }),
};

export const articles: Mapper<Article> = {
  read(value) {
    const data = object(value, 'article');
    const attributes = object(data.attributes, 'attributes');
    const author = object(object(data.relationships, 'relationships').author, 'author');
    const article = new Article();
    article.id = string(data.id, 'id');
    article.title = string(attributes.title, 'title');
    article.words = number(attributes.words, 'words');
    article.published = boolean(attributes.published, 'published');
    article.authorId = string(author.id, 'id');
    return article;
  },
  write: (article) => ({
    id: string(article.id, 'id'),
    attributes: {
      title: string(article.title, 'title'),
      words: number(article.words, 'words'),
      published: boolean(article.published, 'published'),
    },
    relationships: { author: { id: string(article.authorId, 'authorId') } },
  }),
};

function demand(holds: boolean, key: string): void {
  if (!holds) throw new RangeError(`${key}: breaks its rule`);
}

export const members: Mapper<Member> = {
  read(value) {
    const data = object(value, 'member');
    const member = new Member();
    member.name = string(data.name, 'name');
    member.email = string(data.email, 'email');
    member.age = number(data.age, 'age');
    member.score = number(data.score, 'score');
    member.roles = strings(data.roles, 'roles');
    demand(member.name.length >= 3 && member.name.length <= 40, 'name');
    demand(EMAIL.test(member.email), 'email');
    demand(member.age >= 18 && member.age <= 150, 'age');
    demand(member.score >= 0, 'score');
    demand(member.roles.length >= 1, 'roles');
    return member;
  },
  write: (member) => ({
    name: string(member.name, 'name'),
    email: string(member.email, 'email'),
    age: number(member.age, 'age'),
    score: number(member.score, 'score'),
    roles: strings(member.roles, 'roles'),
  }),
};
