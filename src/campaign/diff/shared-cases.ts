import { InputError } from '../../errors/input-error.js';
import { rolesOf } from '../../model/scenario.js';
import type { Site } from '../../network/case.js';
import { Network } from '../../network/network.js';
import { valueKey } from '../../network/value-key.js';
import { boundsOf } from '../bounds.js';
import { type CaseOptions, oneCase } from '../one-case.js';
import type { Setup } from '../setup.js';
import { pinnedRole } from '../sweep/cases.js';
import { type PlanOptions, planSweep } from '../sweep/plan.js';
import { bothSides, type DiffResult, SIDES, type Sides } from './diff-result.js';

export interface SharedCases {
  sites(): Iterable<Site>;
  readonly total: number;
  readonly scope: DiffResult['scope'];
  readonly notes: readonly string[];
}

/** Running more would take years. */
const MOST_CASES = 20_000_000;

/** The cases of the `after` side: one topology, or with `nodes` those of a sweep. */
export async function sharedCases(
  setups: Sides<Setup>,
  options: CaseOptions & Partial<PlanOptions>,
): Promise<SharedCases> {
  const { after } = setups;
  const { nodes } = options;
  if (nodes === undefined) {
    if (options.within !== undefined || options.pieces !== undefined)
      throw new InputError('--within and --pieces need --nodes, the size of the largest piece.');
    if (options.vary !== undefined)
      throw new InputError('--vary needs --nodes, since one topology keeps its own attributes.');
    const { instance, source, notes } = await oneCase(after, options);
    const { topology, roles } = instance;
    const networks = networksOn(instance, setups);
    const size = { topology: source, nodes: topology.nodes.length, links: topology.links.length, roles };
    return {
      sites: () => [{ topology, roles }],
      total: 1,
      scope: { type: 'check', bounds: { ...size, ...boundsOf(after, [networks.after.instance]) } },
      notes: [...differences(networks), ...notes],
    };
  }

  if (options.topology !== undefined || Object.keys(options.roles ?? {}).length > 0)
    throw new InputError(
      '--nodes ranges over every topology and placement, so it goes with neither --topology nor --role.',
    );
  // One side's promise that names do not matter says nothing of the other's.
  const addresses = SIDES.every((side) => setups[side].protocol.addresses === 'ignored') ? 'ignored' : 'compared';
  const { scenario: name } = after.template;
  const scenario = after.protocol.scenarios[name];
  const pinned = pinnedRole(setups.before) !== undefined && pinnedRole(setups.before) === pinnedRole(after);
  const roles = rolesOf(scenario).map((role) => ({ ...role, addressIgnored: pinned && role.addressIgnored }));
  const protocol = { ...after.protocol, addresses, scenarios: { [name]: { ...scenario, roles } } } as const;
  const plan = await planSweep({ ...after, protocol }, { ...options, nodes });
  let total = 0;
  for (const _site of plan.sites()) {
    if (++total > MOST_CASES) throw new InputError('The diff has too many cases. Take fewer --nodes, or use --within.');
  }
  const [first] = plan.sites();
  if (!first) throw new InputError(`The diff has no case: no network of up to ${nodes} nodes has room for the roles.`);
  const networks = networksOn(first, setups);
  return {
    sites: plan.sites,
    total,
    scope: { type: 'sweep', bounds: { ...plan.bounds, ...boundsOf(after, plan.sites()) } },
    notes: [...differences(networks), ...plan.notes],
  };
}

function networksOn({ topology, roles }: Site, setups: Sides<Setup>): Sides<Network> {
  return bothSides((side) => new Network(setups[side].protocol, { ...setups[side].template, topology, roles }));
}

/** What a scenario computes may rest on its protocol's own events and constants, so each side keeps that. */
function differences({ before, after }: Sides<Network>): string[] {
  const parts: Record<string, (network: Network) => unknown> = {
    horizon: ({ horizon }) => horizon,
    'fault window': ({ faultWindow }) => faultWindow,
    requests: ({ requests }) => requests,
    attributes: ({ nodes, links }) => [nodes.map(({ attributes }) => attributes), links],
  };
  const differing = Object.keys(parts).filter((part) => valueKey(parts[part](before)) !== valueKey(parts[part](after)));
  const cases = ({ scenario }: Network): string =>
    valueKey([scenario.topology, scenario.placement, scenario.links, scenario.nodes]);
  return [
    differing.length > 0 && `The two scenarios differ in their ${differing.join(', ')}. Each side ran with its own.`,
    cases(before) !== cases(after) &&
      "The two scenarios give different default topologies or ranges of attributes. The cases are the second's.",
  ].filter((note) => note !== false);
}
