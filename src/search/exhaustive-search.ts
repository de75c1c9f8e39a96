import { isLiveness, type Property } from '../model/property.js';
import type { Network } from '../network/network.js';
import { Attempt } from './attempt.js';
import { Budget } from './limits.js';
import { PastNeeded } from './past.js';
import type { ExhaustiveOptions, ExhaustiveResult } from './search-types.js';
import { TooWide } from './tables/bundle-table.js';
import { MachineTable, OrderMatters } from './tables/machine-table.js';

/** Decides the properties over every reachable state of the network, or says which limit prevented that. */
export async function exhaustiveSearch(
  network: Network,
  properties: readonly Property[],
  options: ExhaustiveOptions = {},
): Promise<ExhaustiveResult> {
  const { reduce = true } = options;
  const wanted =
    typeof reduce === 'boolean'
      ? { stale: reduce, partialOrder: reduce, farTimers: reduce, silentSteps: reduce }
      : reduce;
  const reductions = {
    ...wanted,
    stale: wanted.stale && network.protocol.stale !== undefined,
    // Fairness is about single steps, and a late clock would take every bundle apart.
    silentSteps: wanted.silentSteps && !network.instance.faults.late && !properties.some(isLiveness),
  };
  const budget = new Budget(options);
  const table = options.table ?? new MachineTable(network.protocol);
  let forgets = true;
  for (;;) {
    const attempt = new Attempt(network, properties, table.replacement ?? table, reductions, forgets, budget, options);
    try {
      const result = await attempt.run();
      if (result) return table.replacement ? { ...result, notes: [ORDER_NOTE, ...result.notes] } : result;
      reductions.partialOrder = false;
    } catch (thrown) {
      if (thrown instanceof TooWide) reductions.silentSteps = false;
      else if (thrown instanceof PastNeeded) forgets = false;
      else if (thrown instanceof OrderMatters && !table.replacement)
        table.replacement = new MachineTable(network.protocol, true);
      else throw thrown;
    } finally {
      await attempt.end();
    }
  }
}

const ORDER_NOTE =
  'The model acts on the order of keys or members, so states that differ only in that order count as different.';
