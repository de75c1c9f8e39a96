import { grouped } from '../errors/grouped.js';
import { InputError } from '../errors/input-error.js';

export const MOST_NODES = 20_000;
export const MOST_LINKS = 500_000;
export const MOST_BYTES = 64 * 1024 * 1024;

export function refuseTooManyNodes(count: number): void {
  if (count > MOST_NODES) throw new InputError(`There are more than ${grouped(MOST_NODES)} nodes, which is the limit.`);
}

export function refuseTooManyLinks(count: number): void {
  if (count > MOST_LINKS) throw new InputError(`There are more than ${grouped(MOST_LINKS)} links, which is the limit.`);
}
