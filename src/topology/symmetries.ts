import type { TopologyData } from './topology.js';

/** An automorphism: where it sends each node and each link, by their indices in the topology's lists. */
export interface Symmetry {
  readonly nodes: readonly number[];
  readonly links: readonly number[];
}

/**
 * One choice of each class, with the symmetries that leave it unchanged. Hand those to the next kind of choice (roles,
 * then node attributes, then link attributes) and each combination comes exactly once up to isomorphism.
 * With no symmetries (`[]`), every choice comes.
 */
export interface Choice {
  readonly values: readonly number[];
  readonly symmetries: readonly Symmetry[];
}

/** Attributes that name or place a node or link, and so do not tell two cases apart. */
export const COSMETIC_ATTRIBUTES: readonly string[] = ['label', 'x', 'y', 'latitude', 'longitude'];

/** Equal for equal attributes, whatever their order. */
export function attributeKey(attributes: object | undefined, ignored: readonly string[]): string {
  const entries = Object.entries(attributes ?? {}).filter(
    ([name, value]) => value !== undefined && !ignored.includes(name),
  );
  // Not JSON's numbers, which make one of Infinity and NaN.
  return entries
    .map(([name, value]) => JSON.stringify([name, typeof value, String(value)]))
    .sort()
    .join();
}

/** Every automorphism of a small topology that also keeps the attributes, the identity first. */
export function automorphisms({ nodes, links }: TopologyData, ignored = COSMETIC_ATTRIBUTES): Symmetry[] {
  const indexOf = new Map(nodes.map(({ id }, index) => [id, index]));
  const ends = links.map(({ a, b }) => [indexOf.get(a) ?? -1, indexOf.get(b) ?? -1]);
  const linkBetween = nodes.map(() => nodes.map(() => -1));
  for (const [link, [a, b]] of ends.entries()) linkBetween[a][b] = linkBetween[b][a] = link;
  const nodeKeys = nodes.map(({ attributes }) => attributeKey(attributes, ignored));
  const linkKeys = links.map(({ attributes }) => attributeKey(attributes, ignored));
  const keysBetween = linkBetween.map((row) => row.map((link) => (link < 0 ? undefined : linkKeys[link])));

  const found: Symmetry[] = [];
  const extend = (images: readonly number[]): void => {
    const node = images.length;
    if (node === nodes.length)
      found.push({ nodes: images, links: ends.map(([a, b]) => linkBetween[images[a]][images[b]]) });
    for (let image = 0; image < nodes.length; image++) {
      if (images.includes(image) || nodeKeys[image] !== nodeKeys[node]) continue;
      if (images.every((other, earlier) => keysBetween[image][other] === keysBetween[node][earlier]))
        extend([...images, image]);
    }
  };
  extend([]);
  return found;
}

/** The ways to put ordered roles on distinct nodes. `values[r]` is the index of the node with role r. */
export function* rolePlacements(nodes: number, roles: number, symmetries: readonly Symmetry[]): Generator<Choice> {
  if (roles === 0) {
    yield { values: [], symmetries };
    return;
  }
  for (const earlier of rolePlacements(nodes, roles - 1, symmetries)) {
    for (let node = 0; node < nodes; node++) {
      if (earlier.values.includes(node) || earlier.symmetries.some((symmetry) => symmetry.nodes[node] < node)) continue;
      yield {
        values: [...earlier.values, node],
        symmetries: earlier.symmetries.filter((symmetry) => symmetry.nodes[node] === node),
      };
    }
  }
}

/**
 * The ways to give each of `count` nodes or links one of so many options, with at most `mostVaried` of them given
 * another than the first. `values[i]` is the option of number i.
 */
export function* assignments(
  to: keyof Symmetry,
  count: number,
  options: number,
  symmetries: readonly Symmetry[],
  mostVaried = Infinity,
): Generator<Choice> {
  if (options < 1 && count > 0) return;
  const values = new Array<number>(count).fill(0);
  const change = (symmetry: Symmetry): number => {
    const images = symmetry[to];
    for (let index = 0; index < count; index++) {
      if (values[images[index]] !== values[index]) return values[images[index]] - values[index];
    }
    return 0;
  };
  for (;;) {
    if (symmetries.every((symmetry) => change(symmetry) >= 0)) {
      yield { values: [...values], symmetries: symmetries.filter((symmetry) => change(symmetry) === 0) };
    }
    let movable = -1;
    for (let index = 0, varied = 0; index < count && varied < mostVaried; index++) {
      if (values[index] < options - 1) movable = index;
      if (values[index] > 0) varied++;
    }
    if (movable < 0) return;
    values[movable]++;
    values.fill(0, movable + 1);
  }
}
