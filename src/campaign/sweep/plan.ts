import { basename } from 'node:path';
import { grouped } from '../../errors/grouped.js';
import { InputError } from '../../errors/input-error.js';
import { ModelError } from '../../errors/model-error.js';
import type { Site } from '../../network/case.js';
import { valueKey } from '../../network/value-key.js';
import { refuseUnenumerable } from '../../topology/enumerate.js';
import { loadTopology } from '../../topology/load.js';
import { connectedPieces } from '../../topology/pieces.js';
import { COSMETIC_ATTRIBUTES } from '../../topology/symmetries.js';
import type { Topology, TopologyData } from '../../topology/topology.js';
import { givenTopology } from '../given-topology.js';
import { defaultsUsed } from '../one-case.js';
import type { SweepResult } from '../results.js';
import type { Setup } from '../setup.js';
import { everySite, pinnedRole, sitesOn } from './cases.js';

export interface PlanOptions {
  /** The most nodes of a case. */
  readonly nodes: number;
  /** The most links and nodes with other attributes than the scenario's first, and further holders of a role, in all. */
  readonly vary?: number;
  /** Sweep the connected pieces of this network, with its own metrics, in place of every graph. */
  readonly within?: string | Topology | TopologyData;
  /** Above this many distinct pieces, a sample of this many is taken. */
  readonly pieces?: number;
  /** For that sample. */
  readonly seed?: number;
}

/** The cases of a sweep, in their order. */
export interface Plan {
  sites(): Iterable<Site>;
  readonly bounds: Pick<
    SweepResult['bounds'],
    'nodes' | 'within' | 'sampled' | 'labellings' | 'linkRange' | 'nodeRange' | 'vary'
  >;
  /** With the setup and the model, this fixes the cases. */
  readonly identity: unknown;
  readonly notes: readonly string[];
}

export const DEFAULT_PIECES = 500;

export async function planSweep(
  setup: Setup,
  { nodes, vary, within, pieces: mostPieces = DEFAULT_PIECES, seed = 1 }: PlanOptions,
): Promise<Plan> {
  if (!(nodes >= 2)) throw new InputError(`A sweep needs at least 2 nodes, not ${nodes}.`);
  refuseUnenumerable(nodes);
  if (vary !== undefined && !(Number.isSafeInteger(vary) && vary >= 0))
    throw new InputError(`--vary must be a whole number, 0 or more, not ${vary}.`);
  if (vary !== undefined && within !== undefined)
    throw new InputError('--vary does not go with --within, whose pieces keep their own attributes.');
  const scenario = setup.protocol.scenarios[setup.template.scenario];
  const upToIsomorphism = setup.protocol.addresses === 'ignored';
  const labellings = upToIsomorphism ? 'up to isomorphism' : 'every';
  const downs = setup.template.faults['link-up'];
  const notes = downs ? [`For link-up, each set of up to ${downs} of the links starts down in turn.`] : [];
  if (within === undefined) {
    refuseEqualOptions(setup);
    const pinned = pinnedRole(setup);
    if (pinned !== undefined)
      notes.push(`The ${pinned} is always node 0: the scenario says that its address is never compared.`);
    const ranges = {
      ...(scenario.links && { linkRange: scenario.links }),
      ...(scenario.nodes && { nodeRange: scenario.nodes }),
      ...(vary !== undefined && { vary }),
    };
    return {
      sites: () => everySite(setup, nodes, vary),
      bounds: { nodes, labellings, ...ranges },
      identity: vary === undefined ? nodes : [nodes, vary],
      notes,
    };
  }

  const read = typeof within === 'string' ? await loadTopology(within, seed) : undefined;
  const graph = read?.graph ?? givenTopology(within as Topology | TopologyData);
  const {
    pieces: found,
    sampled,
    distinct,
  } = connectedPieces(graph, { mostNodes: nodes, mostPieces, seed, upToIsomorphism });
  const pieces = found.map(withoutCosmetics);
  const all =
    distinct === undefined ? 'more distinct pieces than can be counted' : `${grouped(distinct)} distinct pieces`;
  const taken = sampled
    ? `Above ${mostPieces} (--pieces) they are sampled: ${pieces.length} were drawn with seed ${seed}.`
    : 'All were taken.';
  return {
    *sites() {
      for (const piece of pieces) yield* sitesOn(setup, piece, false);
    },
    bounds: { nodes, within: read ? basename(read.source) : 'the given graph', sampled, labellings },
    identity: pieces,
    notes: [
      `The network has ${all} of 2 to ${nodes} nodes. ${taken}`,
      ...notes,
      ...(read?.notes ?? []),
      ...defaultsUsed(scenario, graph),
    ],
  };
}

/** The first option fills in what a later one leaves out, so `[{ relay: true }, {}]` would range over nothing. */
function refuseEqualOptions({ protocol, template }: Setup): void {
  for (const field of ['links', 'nodes'] as const) {
    const range = protocol.scenarios[template.scenario][field] ?? [];
    const filled = range.map((option) => valueKey({ ...range[0], ...option }));
    const repeated = filled.findIndex((key, index) => filled.indexOf(key) < index);
    if (repeated < 0) continue;
    throw new ModelError(
      `Wrong model: scenario "${template.scenario}": option ${repeated + 1} of its \`${field}\` repeats an earlier one, ` +
        'since the first fills in what it leaves out. Give it a value for each attribute.',
    );
  }
}

/** Pieces that differ only in labels and positions count as one, so a protocol must not be able to read those. */
function withoutCosmetics({ nodes, links }: TopologyData): TopologyData {
  const stripped = <T extends { readonly attributes?: object }>(item: T): T => ({
    ...item,
    attributes: Object.fromEntries(
      Object.entries(item.attributes ?? {}).filter(([name]) => !COSMETIC_ATTRIBUTES.includes(name)),
    ),
  });
  return { nodes: nodes.map(stripped), links: links.map(stripped) };
}
