// Runs the long sweeps in models/*/proofs.ts and writes docs/verdicts.md:
//   npm run proofs -- [protocol...] [--only PATTERN] [--further]
// `--only` runs just the sweeps whose name matches. It resumes: a finished sweep is kept until the code changes,
// and so is each case of an unfinished one. `--further` gives each sweep that ended at its time limit its `maxSeconds` more.
import { existsSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { BUNDLED } from '../dist/src/campaign/bundled.js';
import { loadProtocol } from '../dist/src/campaign/load-protocol.js';
import { runConfig } from '../dist/src/campaign/run-config.js';
import { hashOf, modelFingerprint } from '../dist/src/campaign/sweep/fingerprint.js';
import { attended, print } from '../dist/src/cli/terminal.js';
import { unknownName } from '../dist/src/errors/unknown-name.js';
import { writeOutput } from '../dist/src/report/output-file.js';
import { saveTraces } from '../dist/src/report/report-file.js';
import { entryLines } from '../dist/src/report/run-text.js';
import { allCasesOf } from './all-cases.mjs';
import { deepSeconds, verdictsPage, verdictsSection } from './verdicts-page.mjs';

const PAGE = 'docs/verdicts.md';
const OUT = 'meshcheck-out/proofs';

/** A protocol's sweeps beyond four nodes share this time. Those with no `maxSeconds` take what they need first. */
const DEEP_SECONDS = 20 * 60;

/** Kept back for each limited sweep that is still to come, and for a sweep to count its cases and to stop. */
const LEAST_SECONDS = 20;

function refuse({ message }) {
  console.error(message);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({ allowPositionals: true, options: { only: { type: 'string' }, further: { type: 'boolean' } } });
  } catch (thrown) {
    refuse(thrown);
  }
}

const { values: flags, positionals } = readArguments();
const names = positionals.length > 0 ? positionals : BUNDLED;
const unknown = names.find((name) => !BUNDLED.includes(name));
if (unknown) refuse(unknownName('protocol', unknown, BUNDLED));

/** A sweep with a limit of its own is meant to get as far as it can. */
const isLimited = ({ maxSeconds, maxStates }) => maxSeconds !== undefined || maxStates !== undefined;

/** Undefined if the sweep has never run and `--only` leaves it out. */
async function resultOf(entry, loaded, secondsLeft, attention) {
  const key = hashOf([entry, modelFingerprint(loaded)]);
  const path = `${OUT}/${key}.json`;
  const stored = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
  const unfinished = stored?.result.properties.some(({ cases }) => cases?.inconclusive);
  if ((stored && !(unfinished && flags.further)) || !new RegExp(flags.only ?? '').test(entry.name)) return stored;

  const started = performance.now();
  const workers = process.env.WORKERS && Number(process.env.WORKERS);
  const maxSeconds = entry.maxSeconds && (stored ? entry.maxSeconds : Math.min(entry.maxSeconds, secondsLeft));
  const checks = [{ ...entry, maxSeconds }];
  const [outcome] = (await runConfig({ checks }, { folder: '.', out: OUT, workers, ...attention })).checks;
  const seconds = (performance.now() - started) / 1000 + (stored?.seconds ?? 0);
  const surprises = outcome.surprises.filter(({ verdict }) => verdict !== 'inconclusive' || !isLimited(entry));
  print(entryLines({ ...outcome, surprises }, loaded.protocol, saveTraces(outcome.result, `${OUT}/${key}`)));
  print([`  ${seconds.toFixed(0)} s`]);

  const { variant, stats } = outcome.result;
  const allCases = entry.vary === undefined ? stats.cases : allCasesOf(loaded.protocol, variant, entry);
  const text = JSON.stringify({ ...outcome, surprises, seconds, allCases }, (field, value) =>
    field === 'steps' && Array.isArray(value) ? undefined : value,
  );
  const decided = outcome.result.properties.every(
    ({ verdict, cases }) => verdict !== 'inconclusive' && !cases?.inconclusive,
  );
  if (!attention.signal.aborted && (decided || isLimited(entry))) writeOutput(path, text);
  return JSON.parse(text);
}

await attended(async (attention) => {
  for (const name of names) {
    const loaded = await loadProtocol(name);
    const { checks } = (await import(`../dist/models/${name}/proofs.js`)).default;
    const outcomes = [];
    for (const [index, entry] of checks.entries()) {
      const keptBack = LEAST_SECONDS * checks.slice(index).filter(isLimited).length;
      const secondsLeft = Math.max(LEAST_SECONDS, DEEP_SECONDS - deepSeconds(outcomes) - keptBack);
      const outcome = await resultOf({ name, ...entry }, loaded, secondsLeft, attention);
      if (attention.signal.aborted) process.exit(3);
      if (outcome) outcomes.push({ entry, ...outcome });
    }
    if (outcomes.some(({ surprises }) => surprises.length > 0)) process.exitCode = 1;
    if (outcomes.length < checks.length) {
      print([`${name}: ${checks.length - outcomes.length} sweeps have yet to run, so ${PAGE} keeps its rows.`]);
      continue;
    }
    writeOutput(
      PAGE,
      verdictsPage(existsSync(PAGE) ? readFileSync(PAGE, 'utf8') : '', name, verdictsSection(outcomes)),
    );
    print([`${name}: ${PAGE} is written.`]);
  }
});
print([process.exitCode ? 'Some verdicts are not as expected.' : 'Every verdict is as expected.']);
