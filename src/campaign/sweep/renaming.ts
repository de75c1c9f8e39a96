import { ModelError } from '../../errors/model-error.js';
import type { Site } from '../../network/case.js';
import type { ExhaustiveResult } from '../../search/search-types.js';
import type { Setup } from '../setup.js';
import { pinnedRole } from './cases.js';
import { siteText } from './site-text.js';

/** Searches the case again with its nodes renamed, if the protocol or a role promises that this changes nothing. */
export async function verifyRenaming(
  setup: Setup,
  site: Site,
  result: ExhaustiveResult,
  search: (site: Site) => Promise<ExhaustiveResult>,
): Promise<void> {
  const { protocol } = setup;
  const pinned = pinnedRole(setup);
  if (protocol.addresses !== 'ignored' && pinned === undefined) return;
  const ids = site.topology.nodes.map(({ id }) => id);
  const holder = pinned === undefined ? [] : site.roles[pinned];
  const order = pinned === undefined ? ids.toReversed() : [...ids.filter((id) => !holder.includes(id)), ...holder];
  const other = await search(renamed(site, order));
  if (result.stats.limit || other.stats.limit) return;
  const sameCount =
    !result.stats.complete || !other.stats.complete || result.stats.restStates === other.stats.restStates;
  if (sameCount && result.decisions.every(({ verdict }, index) => verdict === other.decisions[index].verdict)) return;
  const promise = pinned === undefined ? "addresses: 'ignored'" : `addressIgnored of the role ${pinned}`;
  throw new ModelError(
    `Wrong model: ${protocol.name} says ${promise}, but it behaves differently when the nodes' addresses are in ` +
      `the order ${order.join(', ')}. Remove that line.\nThe case: ${siteText(site)}`,
  );
}

/** The same site with its nodes in this order, and the ids handed out again in the old one. */
function renamed({ topology: { nodes, links }, roles }: Site, order: readonly string[]): Site {
  const newId = (id: string): string => nodes[order.indexOf(id)].id;
  const inOrder = (a: string, b: string): number => order.indexOf(a) - order.indexOf(b);
  return {
    topology: {
      nodes: nodes.toSorted((a, b) => inOrder(a.id, b.id)).map((node) => ({ ...node, id: newId(node.id) })),
      links: links.map((link) => ({ ...link, a: newId(link.a), b: newId(link.b) })),
    },
    roles: Object.fromEntries(
      Object.entries(roles).map(([role, holders]) => [role, holders.toSorted(inOrder).map(newId)]),
    ),
  };
}
