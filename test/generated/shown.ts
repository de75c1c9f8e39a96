import { exhaustiveSearch } from '../../src/search/exhaustive-search.js';

/** All that a property of this kind is shown in a search, or undefined if the search is too large. */
export async function shownTo(kind, reads, network, options) {
  const shown = new Set();
  const text = ({ nodes, view, links }) => JSON.stringify(nodes.map((node) => [view(node), links(node)]));
  const check = (...networks) => shown.add(networks.map(text).join()).size > 0;
  const { stats } = await exhaustiveSearch(network, [{ name: kind, kind, summary: '', reads, check }], {
    maxStates: 1500,
    ...options,
  });
  return stats.complete ? [...shown].sort() : undefined;
}
