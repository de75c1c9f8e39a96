import type { NodeId } from '../../model/node.js';
import { type Role, rolesOf, type Scenario } from '../../model/scenario.js';
import type { Site } from '../../network/case.js';
import { connectedShapes, shapeToData } from '../../topology/enumerate.js';
import { assignments, automorphisms, type Symmetry } from '../../topology/symmetries.js';
import type { TopologyData } from '../../topology/topology.js';
import type { Setup } from '../setup.js';

/** A site with some of its choices made, and the symmetries that those choices leave. */
interface Draft extends Site {
  readonly symmetries: readonly Symmetry[];
  /** How many more departures from the plainest case it may have. */
  readonly vary: number;
}

/**
 * Every connected graph of 2 to so many nodes, with every placement and assignment; fewest nodes, then links, first.
 * A case has at most `vary` departures from the plainest: a node or link with other attributes than the first of its
 * range, or a further holder of a role.
 */
export function* everySite(setup: Setup, mostNodes: number, vary = Infinity): Generator<Site> {
  const symmetric = setup.protocol.addresses === 'ignored';
  for (let nodes = 2; nodes <= mostNodes; nodes++) {
    for (const shape of connectedShapes(nodes, symmetric ? 'up-to-isomorphism' : 'every-labelling')) {
      yield* sitesOn(setup, shapeToData(shape), true, vary);
    }
  }
}

/** The sites on one graph. With `ranging`, links and nodes also take each of the scenario's attributes. */
export function* sitesOn(setup: Setup, topology: TopologyData, ranging: boolean, vary = Infinity): Generator<Site> {
  const { protocol, template } = setup;
  const pinned = pinnedRole(setup);
  const scenario = protocol.scenarios[template.scenario];
  const symmetries = protocol.addresses === 'ignored' ? automorphisms(topology) : [];
  const roles = rolesOf(scenario);
  for (const placed of placements({ topology, roles: {}, symmetries, vary }, roles, roles)) {
    // Among all labellings, one with the holder moved to the front is the same case.
    if (ranging && pinned !== undefined && placed.roles[pinned][0] !== topology.nodes[0].id) continue;
    for (const withNodes of ranging ? nodeAssignments(placed, scenario) : [placed]) {
      for (const withLinks of ranging ? linkAssignments(withNodes, scenario) : [withNodes]) {
        for (const site of startingDown(withLinks, template.faults['link-up'] ?? 0))
          yield { topology: site.topology, roles: site.roles };
      }
    }
  }
}

/** The role that a sweep over every labelling gives to the first node only, if there is one. */
export function pinnedRole({ protocol, template }: Setup): string | undefined {
  const [first] = rolesOf(protocol.scenarios[template.scenario]);
  return protocol.addresses !== 'ignored' && first?.addressIgnored ? first.name : undefined;
}

function* placements(draft: Draft, all: readonly Role[], [role, ...later]: readonly Role[]): Generator<Draft> {
  if (!role) {
    yield draft;
    return;
  }
  const ids = draft.topology.nodes.map(({ id }) => id);
  const taken = role.shared ? [] : all.flatMap(({ name, shared }) => (shared ? [] : (draft.roles[name] ?? [])));
  const spare = ids.length - taken.length - later.filter(({ shared, optional }) => !shared && !optional).length;
  const place = (holders: NodeId[], symmetries: readonly Symmetry[]): Generator<Draft> =>
    placements(
      {
        topology: draft.topology,
        roles: { ...draft.roles, [role.name]: holders },
        symmetries,
        vary: draft.vary - Math.max(0, holders.length - 1),
      },
      all,
      later,
    );
  if (role.optional && !role.shared && spare < 1) {
    yield* place([], draft.symmetries);
    return;
  }
  const most = role.many ? Math.min(ids.length, 1 + draft.vary) : 1;
  const sets = [...assignments('nodes', ids.length, 2, draft.symmetries, most)].reverse();
  for (let size = 1; size <= most; size++) {
    for (const { values, symmetries } of sets) {
      const holders = ids.filter((_, node) => values[node] === 1);
      if (holders.length === size && !holders.some((id) => taken.includes(id))) yield* place(holders, symmetries);
    }
  }
}

function* nodeAssignments(draft: Draft, scenario: Scenario): Generator<Draft> {
  const { nodes, links } = draft.topology;
  const range = scenario.nodes ?? [undefined];
  const fixed = rolesOf(scenario).flatMap(({ name, attributes }) => (attributes ? draft.roles[name] : []));
  for (const { values, symmetries } of assignments('nodes', nodes.length, range.length, draft.symmetries, draft.vary)) {
    if (nodes.some(({ id }, node) => values[node] > 0 && fixed.includes(id))) continue;
    const given = nodes.map((node, index) =>
      range[values[index]] ? { ...node, attributes: range[values[index]] } : node,
    );
    const vary = draft.vary - values.filter((value) => value > 0).length;
    yield { topology: { nodes: given, links }, roles: draft.roles, symmetries, vary };
  }
}

function* linkAssignments(draft: Draft, scenario: Scenario): Generator<Draft> {
  const { nodes, links } = draft.topology;
  const range = scenario.links ?? [undefined];
  const options = links.map((link) => range.map((attributes) => (attributes ? { ...link, attributes } : link)));
  for (const { values, symmetries } of assignments('links', links.length, range.length, draft.symmetries, draft.vary)) {
    const given = values.map((value, link) => options[link][value]);
    yield { topology: { nodes, links: given }, roles: draft.roles, symmetries, vary: 0 };
  }
}

/** A budget for `link-up` would be idle if every link started up, so each set of up to so many starts down in turn. */
function* startingDown(draft: Draft, most: number): Generator<Draft> {
  const { nodes, links } = draft.topology;
  if (most === 0) {
    yield draft;
    return;
  }
  for (const { values, symmetries } of assignments('links', links.length, 2, draft.symmetries, most)) {
    const down = links.filter((_, index) => values[index] === 1);
    if (down.some(({ attributes }) => attributes?.down || attributes?.reliable)) continue;
    const given = links.map((link) =>
      down.includes(link) ? { ...link, attributes: { ...link.attributes, down: true } } : link,
    );
    yield { ...draft, topology: { nodes, links: given }, symmetries };
  }
}
