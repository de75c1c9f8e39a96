import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { InputError } from '../../errors/input-error.js';
import type { Setup } from '../setup.js';
import { WORKERS_AVAILABLE } from '../workers-available.js';
import { CaseQueue } from './case-queue.js';
import { BATCH_MS, type CaseLimits, type CaseOutcome, CaseRunner, type NumberedSite } from './case-runner.js';
import type { WorkerAnswer, WorkerSetup } from './worker.js';

export interface CaseWork {
  readonly setup: Setup;
  /** What a worker loads. Without it, every case runs in this thread. */
  readonly origin: string | undefined;
  readonly sites: Iterator<NumberedSite>;
  readonly limits: CaseLimits;
  readonly workers: number;
  readonly signal: AbortSignal | undefined;
  onOutcome(site: NumberedSite, outcome: CaseOutcome): void;
}

/** Starting a worker takes about this long, so a shorter sweep does without. */
const ALONE_MS = 200;

const LARGEST_BATCH = 256;
const BATCHES_AHEAD = 3;

/** For each thread. */
const LAST_CASES = 12;

/** Runs cases in this thread and in `workers - 1` others, until none is left or the signal aborts. Returns the threads used. */
export async function runCases({
  setup,
  origin,
  sites,
  limits,
  workers,
  signal,
  onOutcome,
}: CaseWork): Promise<number> {
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const halt = (): void => void Atomics.store(stop, 0, 1);
  const stopped = {
    get aborted(): boolean {
      return stop[0] === 1;
    },
  };
  if (signal?.aborted) halt();
  signal?.addEventListener('abort', halt);

  const pools: Piscina[] = [];
  const queue = new CaseQueue(sites, workers, LAST_CASES * workers);
  let slow = false;
  let leading = 0;
  const failures: unknown[] = [];
  const lane = async (
    thread: number,
    run: (batch: NumberedSite[]) => Promise<CaseOutcome[]>,
    ahead = false,
  ): Promise<void> => {
    if (!ahead) leading++;
    try {
      for (let size = 1; !queue.empty && !stopped.aborted; await setImmediate()) {
        // A long case that waits behind another in a worker cannot go to a thread that falls idle.
        if (ahead && slow && leading > 0) {
          await sleep(BATCH_MS);
          continue;
        }
        const batch = queue.take(thread, size, pools.length > 0);
        const started = performance.now();
        const outcomes = await run(batch);
        const took = performance.now() - started;
        for (const [place, outcome] of outcomes.entries()) onOutcome(batch[place], outcome);
        queue.giveBack(thread, batch.slice(outcomes.length));
        slow = queue.ending || took > 2 * BATCHES_AHEAD * BATCH_MS;
        const roomy = outcomes.length === batch.length && (size > 1 || took < BATCHES_AHEAD * BATCH_MS);
        size = roomy ? Math.min(LARGEST_BATCH, size * 2) : Math.max(1, outcomes.length);
      }
    } catch (thrown) {
      failures.push(thrown);
      halt();
    }
    if (!ahead) leading--;
  };

  const startWorkers = async (file: string): Promise<void> => {
    const { Piscina } = await import('piscina');
    const { variant, properties, template } = setup;
    const options = { variant, scenario: template.scenario, properties: properties.map(({ name }) => name) };
    // A pool would give a batch to any of its threads, so each thread is a pool of its own.
    const lanes = Array.from({ length: workers - 1 }, (_, index) => {
      const pool = new Piscina({
        filename: new URL('./worker.js', import.meta.url).href,
        minThreads: 1,
        maxThreads: 1,
        // A batch waits in the worker, since this thread is busy with cases of its own and slow to answer.
        concurrentTasksPerWorker: BATCHES_AHEAD,
        workerData: { origin: file, options, template, limits, stop } satisfies WorkerSetup,
      });
      pools.push(pool);
      const remotely = async (batch: NumberedSite[]): Promise<CaseOutcome[]> => {
        const answer: WorkerAnswer = await pool.run(batch);
        if ('inputError' in answer) throw new InputError(answer.inputError);
        return answer;
      };
      return Array.from({ length: BATCHES_AHEAD }, (_, place) => lane(index + 1, remotely, place > 0));
    });
    await Promise.all(lanes.flat());
  };
  let others: Promise<void> | undefined;
  const parallel = workers > 1 && origin !== undefined && WORKERS_AVAILABLE;
  const timer = parallel
    ? setTimeout(() => {
        others = startWorkers(origin).catch((thrown) => void failures.push(thrown));
      }, ALONE_MS)
    : undefined;

  const runner = new CaseRunner(setup, limits, stopped);
  await lane(0, (batch) => runner.runBatch(batch));
  clearTimeout(timer);
  await others;
  await Promise.all(pools.map((pool) => pool.destroy()));
  signal?.removeEventListener('abort', halt);
  if (failures.length > 0) throw failures[0];
  return 1 + pools.length;
}
