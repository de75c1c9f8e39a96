// meshcheck beside SPIN's compiled search: on the same state space with no reduction, on one thread and on two; then each
// with its own reductions.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scenarios } from '../dist/models/hqmr/scenarios.js';
import { generateTopology } from '../dist/src/topology/generate.js';
import { floodPromela } from './flood-promela.mjs';
import { hqmrPromela } from './hqmr-promela.mjs';
import { fail, figures, grouped, MESHCHECK, medians, need, scratch, timed } from './timed.mjs';

need('spin', '-V', 'spin');
need('gcc', '--version', 'gcc');

const CLUSTERING = 'clustering-no-mg';

const HQMR = {
  model: `hqmr --scenario ${CLUSTERING}`,
  topology: 'ring:5',
  property: 'heads-independent',
  promela: (graph, losses) => hqmrPromela(graph, scenarios[CLUSTERING], losses, 3),
};

// Each twin's links have the least capacity that its case needs, and `hashBits` gives SPIN the smallest table with a
// slot for each state.
const TWINS = [
  {
    model: 'flood',
    topology: 'grid:3x3',
    losses: 1,
    property: 'loop-free',
    promela: (graph, losses) => floodPromela(graph, losses, 4),
    hashBits: 23,
  },
  { ...HQMR, losses: 2, hashBits: 24 },
  { ...HQMR, losses: 1, hashBits: 22 },
];

/** Compiles SPIN's search, and returns a function that times it. */
function spinSearch({ promela, topology, losses, property, hashBits }, reduce) {
  const pan = reduce ? './pan-reduced' : './pan';
  writeFileSync(join(scratch, 'twin.pml'), promela(generateTopology(topology), losses));
  // Without -o2, SPIN drops variables that are never read, which is a reduction.
  execFileSync('spin', [...(reduce ? [] : ['-o2']), '-a', 'twin.pml'], { cwd: scratch });
  const flags = ['-O2', '-w', '-DSAFETY', '-DNOFAIR', '-DNOBOUNDCHECK', ...(reduce ? [] : ['-DNOREDUCE'])];
  execFileSync('gcc', [...flags, '-o', pan, 'pan.c'], { cwd: scratch });
  return () => {
    const run = timed([pan, `-w${hashBits}`]);
    const counted = (pattern) => Number(pattern.exec(run.output)?.[1]);
    if (counted(/errors: (\d+)/) !== 0 || /not completed|depth too small/.test(run.output))
      fail(`SPIN did not prove ${property}:\n${run.output}`);
    // SPIN also counts the state before the boot, and the boot.
    const states = counted(/(\S+) states, stored/) - 1;
    return { ...run, states, transitions: states - 1 + counted(/(\S+) states, matched/) };
  };
}

function meshcheckSearch({ model, topology, losses, property }, reduce, workers) {
  const words = `check ${model} --topology ${topology} --faults loss=${losses} --property ${property} --mode exhaustive --workers ${workers} --json`;
  return () => {
    const run = timed([...MESHCHECK, ...words.split(' '), ...(reduce ? [] : ['--no-reduce'])]);
    const { stats, properties } = JSON.parse(run.output);
    if (properties[0].verdict !== 'proved') fail(`meshcheck did not prove ${property}:\n${run.output}`);
    return { ...run, states: stats.states, transitions: stats.transitions };
  };
}

const counts = ({ states, transitions }) => `${grouped(states)} states and ${grouped(transitions)} transitions`;

for (const twin of TWINS) {
  for (const reduce of [false, true]) {
    const threads = reduce ? [1] : [1, 2];
    const searches = threads.map((workers) => meshcheckSearch(twin, reduce, workers));
    const [spin, ...runs] = medians(spinSearch(twin, reduce), ...searches);
    console.log(
      `${twin.model} on ${twin.topology}, loss=${twin.losses}, ${reduce ? 'each with its own reductions' : 'no reduction'}`,
    );
    console.log(`  SPIN, the compiled search alone   ${figures(spin)}, ${counts(spin)}`);
    for (const [index, run] of runs.entries()) {
      if (!reduce && counts(spin) !== counts(run))
        fail(`The counts differ on ${twin.model}: SPIN has ${counts(spin)}, meshcheck ${counts(run)}.`);
      const ratio = (field) => (run[field] / spin[field]).toFixed(2);
      console.log(`  meshcheck, ${threads[index]} thread(s)            ${figures(run)}, ${counts(run)}`);
      console.log(`    over SPIN                       time ${ratio('seconds')}, peak memory ${ratio('megabytes')}`);
    }
  }
}
