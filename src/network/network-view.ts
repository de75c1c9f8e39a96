import { ModelError } from '../errors/model-error.js';
import type { NodeId } from '../model/node.js';
import type { NetworkView, Property } from '../model/property.js';
import type { View } from '../model/view.js';
import type { Network } from './network.js';

/** `viewOf` gives a node's view; `levelOf` a link's degradations, or -1 if it is not live. */
export function networkView(
  network: Network,
  viewOf: (node: number) => View | undefined,
  levelOf: (link: number) => number,
): NetworkView {
  const indexOf = (id: NodeId): number => {
    const index = network.indexOf(id);
    if (index < 0) throw new Error(`it asks about ${JSON.stringify(id)}, which is not a node.`);
    return index;
  };
  return {
    nodes: network.ids,
    view: (id) => viewOf(indexOf(id)),
    link: (from, to) => {
      const channel = network.channelBetween(from, to);
      const level = channel === undefined ? -1 : levelOf(channel >> 1);
      return channel === undefined || level < 0 ? undefined : network.linkAt(channel, level);
    },
    links: (id) => network.liveLinks(indexOf(id), levelOf),
    holders: (role) => network.holders(role),
    attributes: (id) => network.nodes[indexOf(id)].attributes,
  };
}

/** Properties that read the same fields of the views. */
export interface Lens {
  /** Undefined for all of them. */
  readonly fields: readonly string[] | undefined;
  readonly properties: Property[];
}

export function lensesOf(properties: readonly Property[]): Lens[] {
  const lenses = new Map<string | undefined, Lens>();
  for (const property of properties) {
    const fields = property.reads?.map(String).sort();
    const key = JSON.stringify(fields);
    if (!lenses.has(key)) lenses.set(key, { fields, properties: [] });
    lenses.get(key)?.properties.push(property);
  }
  return [...lenses.values()];
}

/** A field left out of `reads` would be undefined, and the property might then hold for no reason. */
const UNREAD: object = new Proxy(
  {},
  {
    get: (target, key) => {
      // JSON.stringify asks every object for toJSON.
      if (typeof key === 'symbol' || key === 'toJSON' || key in target) return Reflect.get(target, key);
      throw new Error(`it reads the field "${key}" of a view, which its \`reads\` does not list.`);
    },
  },
);

/** The part of a view that the lens shows. */
export function throughLens({ fields, properties }: Lens, view: View): View {
  if (!fields) return view;
  const part: Record<string, unknown> = {};
  for (const field of fields) {
    if (!(field in view)) {
      throw new ModelError(`Wrong model: property "${properties[0].name}" reads "${field}", which the view lacks.`);
    }
    part[field] = view[field];
  }
  return Object.freeze(Object.setPrototypeOf(part, UNREAD));
}
