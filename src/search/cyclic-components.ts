export const END = -1;
export const SKIP = -2;

/**
 * Tarjan's algorithm without recursion, on the vertices from 0 to `size`. `successor(vertex, edge)` gives the target of
 * a vertex's edge with that index, SKIP to ignore it, or END after the last.
 */
export function cyclicComponents(
  size: number,
  inside: (vertex: number) => boolean,
  successor: (vertex: number, edge: number) => number,
  found: (members: number[]) => void,
): void {
  const DONE = 2 ** 31 - 1;
  const [order, low, edges, path, stack] = Array.from({ length: 5 }, () => new Int32Array(size));
  const looping = new Set<number>();
  let [visited, depth, height] = [0, 0, 0];
  const enter = (vertex: number): void => {
    order[vertex] = low[vertex] = ++visited;
    path[depth++] = stack[height++] = vertex;
  };
  for (let root = 0; root < size; root++) {
    if (order[root] === 0 && inside(root)) enter(root);
    while (depth > 0) {
      const vertex = path[depth - 1];
      const next = successor(vertex, edges[vertex]++);
      if (next === vertex) looping.add(vertex);
      if (next >= 0 && order[next] === 0) enter(next);
      else if (next >= 0) low[vertex] = Math.min(low[vertex], order[next]);
      if (next !== END) continue;
      if (--depth > 0) low[path[depth - 1]] = Math.min(low[path[depth - 1]], low[vertex]);
      if (low[vertex] !== order[vertex]) continue;
      const top = height;
      do order[stack[--height]] = DONE;
      while (stack[height] !== vertex);
      if (top - height > 1 || looping.has(vertex)) found(Array.from(stack.subarray(height, top)));
    }
  }
}
