import { isLiveness, type Property } from '../model/property.js';
import { uncoveredByBoth } from '../network/coverage.js';
import type { Network } from '../network/network.js';
import { Attempt } from './attempt.js';
import { Budget } from './limits.js';
import type { ExhaustiveOptions, ExhaustiveResult, Reductions } from './search-types.js';
import { MachineTable, OrderMatters } from './tables/machine-table.js';
import { TooWide } from './tables/too-wide.js';

const ORDER_NOTE =
  'The model acts on the order of keys or members, so states that differ only in that order count as different.';

const INSTANTS_NOTE =
  'The search took one instant after another, so it may not have reached later times. With --max-states it also tries them.';

/** Decides the properties over every reachable state of the network, or says which limit prevented that. */
export async function exhaustiveSearch(
  network: Network,
  properties: readonly Property[],
  options: ExhaustiveOptions = {},
): Promise<ExhaustiveResult> {
  const reductions = reductionsFor(network, properties, options.reduce ?? true);
  const budget = new Budget(options);
  const table = options.table ?? new MachineTable(network.protocol);

  /** Starts again without whatever turns out not to suit the model. */
  const search = async (wanted: readonly Property[], forgets: boolean): Promise<[ExhaustiveResult, Property[]]> => {
    for (;;) {
      const attempt = new Attempt(network, wanted, table.replacement ?? table, reductions, forgets, budget, options);
      try {
        const result = await attempt.run();
        if (result) return [result, attempt.untraceable];
        reductions.partialOrder = false;
      } catch (thrown) {
        if (thrown instanceof TooWide && reductions.silentSteps) reductions.silentSteps = false;
        else if (thrown instanceof OrderMatters && !table.replacement)
          table.replacement = new MachineTable(network.protocol, true);
        else throw thrown;
      } finally {
        await attempt.end();
      }
    }
  };

  const searchAndTrace = async (): Promise<ExhaustiveResult> => {
    const [first, untraceable] = await search(properties, true);
    return untraceable.length > 0 ? withTraces(first, (await search(untraceable, false))[0]) : first;
  };

  let result = await searchAndTrace();
  // An instant that never ends hides all the later ones, which a search that is breadth first throughout does reach.
  if (result.stats.reductions.includes('instants')) {
    reductions.instants = false;
    const { limit } = result.stats;
    if (limit === 'states') result = betterOf(result, await searchAndTrace());
    else if (limit === 'memory' || limit === 'time') result = { ...result, notes: [...result.notes, INSTANTS_NOTE] };
  }
  return table.replacement ? { ...result, notes: [ORDER_NOTE, ...result.notes] } : result;
}

function reductionsFor(
  { protocol, instance, lastMilestone }: Network,
  properties: readonly Property[],
  reduce: boolean | Reductions,
): { -readonly [Name in keyof Reductions]: boolean } {
  const wanted = (name: keyof Reductions): boolean => (typeof reduce === 'boolean' ? reduce : reduce[name] === true);
  // Fairness is about single steps, and a late clock would take every bundle and every instant apart.
  const coarse = !instance.faults.late && !properties.some(isLiveness);
  return {
    stale: wanted('stale') && protocol.stale !== undefined,
    partialOrder: wanted('partialOrder'),
    farTimers: wanted('farTimers'),
    silentSteps: wanted('silentSteps') && coarse,
    instants: wanted('instants') && coarse && lastMilestone > 0,
  };
}

/** Of two searches for the same properties, the first of which was cut short. */
function betterOf(first: ExhaustiveResult, second: ExhaustiveResult): ExhaustiveResult {
  if (!second.stats.limit) return second;
  const decisions = first.decisions.map((decision, index) =>
    decision.verdict === 'inconclusive' && second.decisions[index].verdict !== 'inconclusive'
      ? second.decisions[index]
      : decision,
  );
  const limit = second.stats.limit === 'interrupt' ? 'interrupt' : first.stats.limit;
  const uncovered = uncoveredByBoth(first.uncovered, second.uncovered);
  return { ...first, decisions, uncovered, stats: { ...first.stats, limit, seconds: second.stats.seconds } };
}

/** No verdict is given without its trace, so the second search has the last word on the properties that it was for. */
function withTraces(first: ExhaustiveResult, second: ExhaustiveResult): ExhaustiveResult {
  const decisions = first.decisions.map((seen) => {
    const traced = second.decisions.find(({ name }) => name === seen.name) ?? seen;
    if (traced === seen || traced.run) return traced;
    if (traced.verdict !== 'inconclusive') throw new Error(`Two searches disagree on "${seen.name}".`);
    const what = seen.verdict === 'violated' ? 'a violation' : 'a witness';
    return { ...traced, reason: `${what} was seen, but in the search for its trace ${traced.reason}` };
  });
  const limit = first.stats.limit ?? second.stats.limit;
  return { ...first, decisions, stats: { ...first.stats, ...(limit && { limit }), seconds: second.stats.seconds } };
}
