import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assign, raise } from 'xstate';
import { exhaustiveSearch } from '../../src/search/exhaustive-search.js';
import { FirstField } from '../../src/search/first-field.js';
import { networkOf, protocolSpecs } from '../generated/protocols.js';
import { expectRunsReplay, seeded, timeout } from '../generated/seeded.js';
import { smallProtocol } from '../kit/small-protocol.js';
import { NO_REDUCTIONS, smallNetwork } from './small-search.js';

const [AT_ONCE, NEVER] = [0, Infinity];

test('a property that stops at its first field has each of its readings all the same', { timeout }, async () => {
  let spared = 0;
  await fc.assert(
    fc.asyncProperty(
      protocolSpecs({ topologies: ['line:2', 'line:3'] }),
      fc.shuffledSubarray(['mark', 'bit'], { minLength: 2 }),
      fc.array(fc.boolean(), { minLength: 4, maxLength: 4 }),
      fc.boolean(),
      async (spec, [first, second], goesOn, silentSteps) => {
        const network = networkOf(spec);
        const readingsWith = async (largeSearch) => {
          const readings = [];
          const check = ({ nodes, view, links }) => {
            const firsts = nodes.map((node) => view(node)?.[first]);
            const seconds = goesOn[firsts.filter(Boolean).length] && nodes.map((node) => view(node)?.[second]);
            return readings.push(JSON.stringify([firsts, seconds, nodes.map(links)])) > 0;
          };
          const property = { name: 'it', kind: 'always', summary: '', reads: ['mark', 'bit'], check };
          const reduce = { ...NO_REDUCTIONS, silentSteps };
          const { stats } = await exhaustiveSearch(network, [property], { reduce, largeSearch, maxStates: 1500 });
          fc.pre(stats.complete);
          return readings;
        };
        const [plain, fast] = [await readingsWith(NEVER), await readingsWith(AT_ONCE)];
        expect(new Set(fast)).toEqual(new Set(plain));
        if (fast.length < plain.length) spared++;
      },
    ),
    seeded(14, 150),
  );
  expect(spared).toBeGreaterThan(10);
});

/** Each node counts to three, and nothing ever changes `idle`. */
function counting(...properties) {
  const count = raise({ type: 'COUNT' }, { delay: 0 });
  const chart = {
    context: { idle: true, count: 0 },
    entry: count,
    on: {
      COUNT: {
        guard: ({ context }) => context.count < 3,
        actions: [assign({ count: ({ context }) => context.count + 1 }), count],
      },
    },
  };
  const whole = properties.map((own, index) => ({ name: `p${index}`, summary: '', reads: ['idle', 'count'], ...own }));
  return smallNetwork(smallProtocol(chart, { properties: whole }));
}

async function verdictsOn(network, reduce = NO_REDUCTIONS) {
  const result = await exhaustiveSearch(network, network.protocol.properties, { reduce, largeSearch: AT_ONCE });
  expectRunsReplay(network, result);
  return result.decisions.map(({ verdict }) => verdict);
}

const staysIdle = { kind: 'always', check: ({ view }) => view('0').idle };

const copies = new WeakMap();

test.each([
  ['by name', (view) => view.count],
  ['in a copy', (view) => ({ ...view }).count],
  ['in a clone', (view) => structuredClone(view).count],
  ['as text', (view) => Number(/\d/.exec(inspect(view)))],
  ['through a cache', (view) => copies.set(view, copies.get(view) ?? { ...view }).get(view).count],
])('a second field counts if it is read %s', async (_title, countOf) => {
  const belowThree = { kind: 'always', check: ({ view }) => view('0').idle && countOf(view('0')) < 3 };
  expect(await verdictsOn(counting(belowThree))).toEqual(['violated']);
});

test.each([
  ['sometimes', ({ view }) => view('1').count === 3, 'proved'],
  ['step', (_before, { view }) => view('1').count < 3, 'violated'],
  ['atRest', ({ view }) => view('1').count < 3, 'violated'],
])('one property that stops early spares no `%s` that reads the same fields', async (kind, check, verdict) => {
  expect(await verdictsOn(counting(staysIdle, { kind, check }))).toEqual(['proved', verdict]);
});

test('with reductions turned off, a property is shown every tuple whatever it reads', async () => {
  const shownWith = async (reduce) => {
    const shown = new Set();
    const check = ({ view }) => shown.add(view('0')) && view('0').idle;
    await verdictsOn(counting({ kind: 'always', check }), reduce);
    return new Set([...shown].map(({ count }) => count)).size;
  };
  expect(await shownWith(NO_REDUCTIONS)).toBeLessThan(4);
  expect(await shownWith(false)).toBe(4);
});

test('a state with too many combinations is not spared, so counts cannot depend on which state came first', () => {
  const sightOf = (length) => ({ parts: Array.from({ length }, (_, part) => part) });
  const looks = { sights: [sightOf(1), sightOf(200)], fieldsOf: () => ['idle', 'count'], fieldNumber: () => 0 };
  const firstField = new FirstField(looks, 0, 3, 0, () => {});
  firstField.trial(Int32Array.of(0, 0), 0, () => {});
  expect(firstField.consider(Int32Array.of(0, 1), 0)).toBe('judged');
  expect(firstField.consider(Int32Array.of(1, 1), 0)).toBeUndefined();
});

test('a field that `reads` leaves out is refused on a trial too', async () => {
  const strays = { kind: 'always', check: ({ view }) => view('0').id === undefined };
  await expect(verdictsOn(counting(strays))).rejects.toThrow('it reads the field "id"');
});
