import { isLiveness, type Property } from '../model/property.js';
import type { Network } from '../network/network.js';
import { exhaustiveSearch } from '../search/exhaustive-search.js';
import type { ExhaustiveOptions, ExhaustiveResult } from '../search/search-types.js';
import { confirmedTrace, replayRun } from '../trace/replay.js';
import type { PropertyResult } from './results.js';
import type { Setup } from './setup.js';

/** A search without reductions looks this far for a shorter counterexample. */
const STATES_FOR_SHORTEST = 200_000;

export function described({ name, kind, summary }: Property): Pick<PropertyResult, 'name' | 'kind' | 'summary'> {
  return { name, kind, summary };
}

/** Searches one case exhaustively, and replays each witness of a `sometimes`. */
export async function searchCase(
  network: Network,
  properties: readonly Property[],
  options: ExhaustiveOptions,
): Promise<ExhaustiveResult> {
  const result = await exhaustiveSearch(network, properties, options);
  for (const [index, { verdict, run, name }] of result.decisions.entries()) {
    if (verdict === 'proved' && run && !replayRun(network, properties[index], run).witnessed) {
      throw new Error(`The search's witness of "${name}" does not replay on the plain semantics.`);
    }
  }
  return result;
}

/** Each decision with its counterexample, as short as can be found and confirmed on the plain semantics. */
export async function withCounterexamples(
  { properties, variant }: Pick<Setup, 'properties' | 'variant'>,
  network: Network,
  { decisions, stats }: ExhaustiveResult,
  { table, signal, maxMemory, maxSeconds = Infinity }: ExhaustiveOptions,
): Promise<PropertyResult[]> {
  const broken = properties.filter((_, index) => decisions[index].verdict === 'violated' && decisions[index].run);
  const reduced = stats.reductions.length > 0;
  const again = reduced && broken.length > 0 && !stats.limit;
  const plain = again
    ? await exhaustiveSearch(network, broken, {
        reduce: false,
        maxStates: STATES_FOR_SHORTEST,
        table,
        signal,
        maxMemory,
        maxSeconds: maxSeconds - stats.seconds,
      })
    : undefined;
  return properties.map((property, index) => {
    const { verdict, reason, run: found } = decisions[index];
    if (verdict !== 'violated' || !found) return { ...described(property), verdict, ...(reason && { reason }) };
    const other = plain?.decisions[broken.indexOf(property)].run;
    const run = other && other.steps.length <= found.steps.length ? other : found;
    // A run to rest is found before any cycle, which might be shorter.
    const shortest = !isLiveness(property) && (!reduced || other !== undefined);
    return {
      ...described(property),
      verdict,
      counterexample: confirmedTrace(network, variant, property, run),
      shortest,
    };
  });
}
