// One timed search for `protocols.mjs`, in a process of its own so that it starts cold and its memory is its own.
// The argument is JSON: the options of `check`, with `protocol`, `reduce`, and further `reductions` to count states under.
import { loadProtocol } from '../dist/src/campaign/load-protocol.js';
import { oneCase } from '../dist/src/campaign/one-case.js';
import { resolveSetup } from '../dist/src/campaign/setup.js';
import { isLiveness } from '../dist/src/model/property.js';
import { Network } from '../dist/src/network/network.js';
import { NodeProgram } from '../dist/src/network/node-program.js';
import { exhaustiveSearch } from '../dist/src/search/exhaustive-search.js';
import { MachineTable } from '../dist/src/search/tables/machine-table.js';

let modelMs = 0;
// A search enters XState, and the model's actions, guards, view and stale claim, through these alone.
for (const name of ['boot', 'react', 'view', 'isStale']) {
  const method = NodeProgram.prototype[name];
  NodeProgram.prototype[name] = function (a, b, c) {
    const start = performance.now();
    const result = method.call(this, a, b, c);
    modelMs += performance.now() - start;
    return result;
  };
}

const { protocol: spec, reduce, reductions = [], ...options } = JSON.parse(process.argv[2]);
const { protocol, variant } = await loadProtocol(spec);
const setup = resolveSetup(protocol, { ...options, variant });
const network = new Network(protocol, (await oneCase(setup, options)).instance);
const table = new MachineTable(protocol);
const properties = setup.properties.filter((property) => !isLiveness(property));
const untraced = new Set(properties.map(({ name }) => name));

async function search(reduce) {
  const { stats, decisions } = await exhaustiveSearch(network, properties, { reduce, table, untraced });
  if (!stats.complete) throw new Error(`The search of ${spec} ended after ${stats.states} states.`);
  return { ...stats, verdicts: decisions.map(({ verdict }) => verdict).join() };
}

const before = process.resourceUsage();
const stats = await search(reduce);
const after = process.resourceUsage();
const timedSearch = {
  ...stats,
  cpu: (after.userCPUTime + after.systemCPUTime - before.userCPUTime - before.systemCPUTime) / 1e6,
  grownBytes: (after.maxRSS - before.maxRSS) * 1024,
  modelShare: modelMs / 1000 / stats.seconds,
};
const alone = [];
for (const name of reductions) {
  alone.push(await search({ [name]: true }));
}
console.log(JSON.stringify({ ...timedSearch, alone }));
