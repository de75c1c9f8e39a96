// What a state costs on the two models of the SPIN benchmark, and on cases of them with over ten times the states.
import { fail, figures, grouped, MESHCHECK, medians, timed } from './timed.mjs';

const MODELS = [
  {
    check: 'flood --property loop-free',
    cases: ['--topology grid:3x3 --faults loss=1', '--topology grid:3x3 --faults loss=1 --order unordered'],
  },
  {
    check: 'hqmr --scenario clustering-no-mg --property heads-independent',
    cases: ['--topology ring:5 --faults loss=1', '--topology ring:6 --faults loss=2'],
  },
];

function search(check, options) {
  const run = timed([
    ...MESHCHECK,
    ...`check ${check} ${options} --mode exhaustive --no-reduce --workers 1 --json`.split(' '),
  ]);
  const { stats } = JSON.parse(run.output);
  if (!stats.complete) fail(`The search of ${check} ${options} did not end.`);
  return { ...run, ...stats, seconds: run.seconds, searching: stats.seconds };
}

// Start-up is left out of the time, and the runtime out of the store, since they would flatter the larger case.
for (const { check, cases } of MODELS) {
  const [small, large] = medians(...cases.map((options) => () => search(check, options)));
  const growth = (field, per = 'states') => (large[field] / large[per] / (small[field] / small[per])).toFixed(2);
  console.log(check);
  for (const [index, run] of [small, large].entries())
    console.log(
      `  ${cases[index]}: ${grouped(run.states)} states, ${grouped(run.transitions)} transitions, ${figures(run)}`,
    );
  console.log(
    `  At ${(large.states / small.states).toFixed(1)} times the states, the search's time for a state grows ${growth('searching')}-fold ` +
      `(for a transition ${growth('searching', 'transitions')}), its store ${growth('storeBytes')}-fold and peak memory ${growth('megabytes')}-fold`,
  );
}
