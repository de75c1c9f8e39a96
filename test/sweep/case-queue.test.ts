import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CaseQueue } from '../../src/campaign/sweep/case-queue.js';

/** So many cases on each graph. */
const sitesOf = (runs) =>
  runs
    .flatMap((length, graph) => Array.from({ length }, () => ({ topology: { links: [{ a: '0', b: `${graph}` }] } })))
    .map((site, index) => ({ ...site, index }));

test('every case is handed out once, however threads take and give back', () => {
  const turns = fc.array(fc.tuple(fc.nat(2), fc.integer({ min: 1, max: 9 }), fc.nat(8)), { minLength: 1 });
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 20 })), turns, fc.boolean(), (runs, turns, shared) => {
      const sites = sitesOf(runs);
      const queue = new CaseQueue(sites.values(), 3, 2);
      const done = [];
      for (let turn = 0; !queue.empty; turn++) {
        const [thread, most, finished] = turns[turn % turns.length];
        const batch = queue.take(thread, most, shared);
        expect(batch.length).toBeGreaterThan(0);
        done.push(...batch.slice(0, 1 + finished));
        queue.giveBack(thread, batch.slice(1 + finished));
      }
      expect(done.sort((a, b) => a.index - b.index)).toEqual(sites);
    }),
    { seed: 1 },
  );
});

test("a graph's cases stay with one thread", () => {
  const queue = new CaseQueue(sitesOf([4, 4, 4, 4]).values(), 2, 1);
  const taken = [0, 1, 0, 1].map((thread) => queue.take(thread, 2, true).map(({ index }) => index));
  expect(taken.map(String)).toEqual(['0,1', '4,5', '2,3', '6,7']);
});

test('only the last few cases go out of turn, so that a limit on time leaves the largest', () => {
  const order = (runs) => {
    const queue = new CaseQueue(sitesOf(runs).values(), 1, 3);
    return runs.flatMap((length) => Array.from({ length }, () => queue.take(0, 1, true)[0].index)).join();
  };
  expect(order([2, 2, 4])).toBe('0,1,2,3,4,5,6,7');
  expect(order([2, 1, 1, 1])).toBe('0,1,4,3,2');
});
