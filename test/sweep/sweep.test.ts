import { describe, expect, test } from 'vitest';
import { assign, emit } from 'xstate';
import { check } from '../../src/campaign/check.js';
import { resolveSetup } from '../../src/campaign/setup.js';
import { everySite } from '../../src/campaign/sweep/cases.js';
import { merge } from '../../src/campaign/sweep/merge.js';
import { countCases, sweep } from '../../src/campaign/sweep/sweep.js';
import { broadcast, choose } from '../../src/model/index.js';
import { boundsPhrases } from '../../src/report/result-text.js';
import { ANYTHING, smallProtocol } from '../kit/small-protocol.js';

const sizes = async (rest, options) =>
  (await countCases(smallProtocol({}, rest), options)).stats.bySize.map(({ cases }) => cases);

describe('cases', () => {
  test.each([
    ['no role', { addresses: 'ignored' }, [1, 2, 6, 21, 112]],
    ['one role', { addresses: 'ignored', scenario: { roles: ['a'] } }, [1, 3, 11, 58, 407]],
    ['two roles', { addresses: 'ignored', scenario: { roles: ['a', 'b'] } }, [1, 4, 23, 162, 1549]],
    [
      'a role whose address is ignored',
      { scenario: { roles: [{ name: 'a', addressIgnored: true }] } },
      [1, 4, 38, 728, 26704],
    ],
    ['every labelling, the default', {}, [1, 4, 38, 728, 26704]],
  ])('with %s there are as many as brute force counts', async (_title, rest, counts) => {
    expect(await sizes(rest, { nodes: 6 })).toEqual(counts);
  });

  test('roles, link attributes and node attributes multiply', async () => {
    const scenario = {
      roles: ['a', { name: 'b', many: true, shared: true }],
      links: [{ delay: 1 }, { delay: 2 }],
      nodes: [{ w: 0 }, { w: 1 }],
    };
    expect(await sizes({ scenario }, { nodes: 3 })).toEqual([2 * 3 * 2 * 4, 3 * 7 * (3 * 4 + 8) * 8]);
  });

  test('skipping isomorphic cases leaves exactly one of each class', () => {
    const scenario = {
      roles: [
        { name: 'a', attributes: { w: 1 } },
        { name: 'b', many: true, optional: true },
      ],
      links: [{ delay: 1 }, { delay: 2 }],
      nodes: [{ w: 0 }, { w: 1 }],
      faults: { 'link-up': 1 },
    };
    const orders = (items) =>
      items.length < 2
        ? [items]
        : items.flatMap((item, index) => orders(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));
    const classOf = ({ topology: { nodes, links }, roles }) =>
      orders(nodes.map(({ id }) => id))
        .map((names) =>
          JSON.stringify([
            nodes
              .map(({ id, attributes }) => [names[id], attributes.w, roles.a.includes(id), roles.b.includes(id)])
              .sort(),
            links
              .map(({ a, b, attributes }) => [[names[a], names[b]].sort(), attributes.delay, attributes.down])
              .sort(),
          ]),
        )
        .sort()[0];
    const classes = (addresses) =>
      [...everySite(resolveSetup(smallProtocol({}, { addresses, scenario })), 3)].map(classOf);
    expect(classes('ignored').sort()).toEqual([...new Set(classes('compared'))].sort());
  });

  test.each(['ignored', 'compared'])(
    'vary leaves the cases with so few other attributes, addresses %s',
    (addresses) => {
      const scenario = {
        links: [{ delay: 1 }, { delay: 2 }, { delay: 3 }],
        nodes: [{ w: 0 }, { w: 1 }],
        roles: [{ name: 'a', many: true }],
      };
      const setup = resolveSetup(smallProtocol({}, { addresses, scenario }));
      const varied = ({ topology: { nodes, links }, roles }) =>
        roles.a.length - 1 + [...nodes, ...links].filter(({ attributes: { w, delay } }) => w === 1 || delay > 1).length;
      const all = [...everySite(setup, 3)];
      for (const vary of [0, 1, 2, 8])
        expect([...everySite(setup, 3, vary)]).toEqual(all.filter((site) => varied(site) <= vary));
    },
  );

  test('a sweep states how far its attributes vary, and refuses a bound that means nothing', async () => {
    const protocol = smallProtocol({}, { scenario: { links: [{ delay: 1 }, { delay: 2 }] } });
    const phrases = async (vary) => boundsPhrases(await sweep(protocol, { nodes: 3, vary })).join('; ');
    expect(await phrases(0)).toMatch(/each link [^;2]*delay[^;2]*; one holder a role/);
    expect(await phrases(1)).toMatch(/each link .*2.*; at most 1 departure from/);
    await expect(phrases(-1)).rejects.toThrow(/--vary must be a whole number/);
    await expect(sweep(protocol, { nodes: 3, vary: 1, within: 'ring:4' })).rejects.toThrow(/does not go with --within/);
  });

  test('a sweep with no room for its roles is refused, not proved', async () => {
    await expect(sweep(smallProtocol({}, { scenario: { roles: ['a', 'b', 'c'] } }), { nodes: 2 })).rejects.toThrow(
      /has no case/,
    );
  });
});

const lossy = { nodes: 4, faults: { loss: 1 } };

test('a sweep counts for each property what checking each case alone gives', async () => {
  const { properties, stats } = await sweep('flood', { nodes: 4, order: 'unordered', faults: { 'link-down': 1 } });
  const verdicts = [];
  for (const site of everySite(resolveSetup((await import('../../models/flood/index.js')).default), 4)) {
    verdicts.push(
      (await check('flood', { ...site, order: 'unordered', faults: { 'link-down': 1 }, reduce: false })).properties[1]
        .verdict,
    );
  }
  const violated = verdicts.filter((verdict) => verdict === 'violated').length;
  expect(properties[1].cases).toEqual({ proved: stats.cases - violated, violated, inconclusive: 0 });
  expect([violated > 0, violated < stats.cases, properties[1].counterexample.case.topology.nodes.length]).toEqual([
    true,
    true,
    3,
  ]);
});

test('a case that hits a limit leaves the property inconclusive', async () => {
  const [{ verdict, cases }] = (await sweep('flood', { ...lossy, maxStates: 20 })).properties;
  expect([verdict, cases.proved > 0, cases.inconclusive > 0]).toEqual(['inconclusive', true, true]);
});

test('a goal missed in a case that has no end gets its trace within the limit', async () => {
  const protocol = smallProtocol(
    {
      context: { count: 0 },
      entry: emit(choose('MORE', [false, true])),
      on: {
        MORE: {
          guard: ({ event }) => event.choice,
          actions: [assign({ count: ({ context }) => context.count + 1 }), emit(choose('MORE', [false, true]))],
        },
      },
    },
    { properties: [{ name: 'goal', kind: 'eventually', summary: '', goal: () => false }] },
  );
  const [{ verdict, counterexample }] = (await sweep(protocol, { nodes: 2, maxStates: 100 })).properties;
  expect([verdict, counterexample.steps.length]).toEqual(['violated', 2]);
});

test('options that the first one makes equal are refused, since the report would list both', async () => {
  const protocol = smallProtocol({}, { scenario: { nodes: [{ relay: true }, {}] } });
  await expect(sweep(protocol, { nodes: 2 })).rejects.toThrow(/option 2 of its `nodes` repeats/);
});

test('a sweep that is stopped before its first case proves nothing', async () => {
  const { properties } = await sweep('flood', { ...lossy, signal: AbortSignal.abort() });
  expect(properties.map(({ verdict }) => verdict)).toEqual(['inconclusive', 'inconclusive']);
});

test('a sometimes needs one case, and a shard without it leaves it open', async () => {
  const having = (name, nodes) => ({
    name,
    kind: 'sometimes',
    summary: '',
    check: (network) => network.nodes.length === nodes,
  });
  const protocol = smallProtocol({}, { properties: [having('two', 2), having('nine', 9)] });
  const shards = await Promise.all([1, 2].map((index) => sweep(protocol, { nodes: 3, shard: { index, count: 2 } })));
  const verdicts = ({ properties }) => properties.map(({ verdict }) => verdict);
  expect(shards.map(verdicts)).toEqual([
    ['proved', 'inconclusive'],
    ['inconclusive', 'inconclusive'],
  ]);
  expect(verdicts(merge(shards.map((result) => ({ source: '', result }))))).toEqual(['proved', 'violated']);
});

test('a protocol that compares ids may not say that it ignores addresses', async () => {
  const chart = {
    context: { low: false },
    entry: emit(broadcast({ type: 'HELLO' })),
    on: { HELLO: { actions: assign({ low: ({ context, event }) => context.id < event.from }) } },
  };
  const rest = {
    scenario: { roles: ['root'] },
    properties: [{ ...ANYTHING, kind: 'atRest', check: (network) => network.view(network.holders('root')[0]).low }],
  };
  expect((await sweep(smallProtocol(chart, rest), { nodes: 2 })).properties[0].verdict).toBe('violated');
  await expect(sweep(smallProtocol(chart, { ...rest, addresses: 'ignored' }), { nodes: 2 })).rejects.toThrow(
    /behaves differently/,
  );
  const pinned = { ...rest, scenario: { roles: [{ name: 'root', addressIgnored: true }] } };
  await expect(sweep(smallProtocol(chart, pinned), { nodes: 2 })).rejects.toThrow(/addressIgnored of the role root/);
});

test('the pieces of a network keep its ids and metrics, and hide its positions', async () => {
  const within = {
    nodes: ['roof', 'church', 'school', 'mill'].map((id, x) => ({ id, attributes: { x, y: 0 } })),
    links: [
      { a: 'roof', b: 'church' },
      { a: 'church', b: 'school', attributes: { delay: 9 } },
      { a: 'school', b: 'mill' },
    ],
  };
  const fast = (network) => network.nodes.every((node) => network.links(node).every(({ delay }) => delay < 9));
  const unplaced = (network) => network.nodes.every((node) => network.attributes(node).x === undefined);
  const properties = [
    { ...ANYTHING, name: 'fast', check: fast },
    { ...ANYTHING, check: unplaced },
  ];
  const result = await sweep(smallProtocol({}, { properties }), { nodes: 3, within });
  expect(result.properties.map(({ cases }) => cases.violated)).toEqual([3, 0]);
  expect(result.properties[0].counterexample.case.topology.nodes.map(({ id }) => id)).toEqual(['church', 'school']);
});

describe('merge', () => {
  const shard = async (index, count = 3, options = {}, protocol = 'flood') => ({
    source: `${index}.json`,
    result: await sweep(protocol, { ...lossy, nodes: 3, shard: { index, count }, ...options }),
  });
  const edited = async (index, change) => {
    const { source, result } = await shard(index);
    return { source, result: { ...result, ...change(result) } };
  };

  test.each([
    ['a missing shard', () => [shard(1), shard(3)], /missing: 2\/3/],
    ['a repeated shard', () => [shard(1), shard(2), shard(2), shard(3)], /2\/3 is repeated/],
    ['another split', () => [shard(1), shard(2, 2)], /one is of 2 shards/],
    ['other faults', () => [shard(1), shard(2, 3, { faults: {} })], /bounds differ in faults/],
    ['another size', () => [shard(1), shard(2, 3, { nodes: 2 })], /bounds differ in nodes/],
    ['other properties', () => [shard(1), shard(2, 3, { properties: ['loop-free'] })], /properties/],
    ['another protocol', () => [shard(1), shard(2, 3, {}, smallProtocol({}))], /one is of small/],
    [
      'other code',
      () => [shard(1), edited(2, ({ fingerprint }) => ({ fingerprint: { ...fingerprint, model: '' } }))],
      /code/,
    ],
    ['very many missing shards', () => [shard(1, 4e9)], /21\/4000000000 and 3999999979 more/],
    [
      'a property that was cut out',
      () => [shard(1), edited(2, ({ properties }) => ({ properties: properties.slice(1) }))],
      /properties/,
    ],
    [
      'counts that do not add up',
      () => [edited(1, ({ stats }) => ({ stats: { ...stats, cases: 9 } }))],
      /do not add up/,
    ],
    ['a shard beyond the last', () => [edited(1, () => ({ shard: { index: 4, count: 3 } }))], /shard 4\/3/],
    ['a whole sweep', () => [shard(1, 1, { shard: undefined })], /whole sweep/],
  ])('refuses %s', async (_title, shards, cause) => {
    await expect(async () => merge(await Promise.all(shards()))).rejects.toThrow(cause);
  });

  test('takes shards that got no case', async () => {
    const merged = merge(await Promise.all([1, 2, 3, 4, 5, 6].map((index) => shard(index, 6))));
    expect({ ...merged, effort: undefined }).toEqual({
      ...(await sweep('flood', { ...lossy, nodes: 3 })),
      effort: undefined,
    });
  });
});

test('a sweep states every horizon and fault window that its cases have', async () => {
  const scenario = {
    horizon: ({ graph }) => 10 * graph.order,
    faultWindow: ({ graph }) => ({ from: graph.order }),
    faults: { loss: 1 },
  };
  const result = await sweep(smallProtocol({}, { scenario }), { nodes: 3 });
  expect(boundsPhrases(result).slice(-2)).toEqual(['loss=1 from 2 ms or from 3 ms', 'horizon 20 ms or 30 ms']);
});
