import fc from 'fast-check';
import { countConnectedComponents } from 'graphology-components';
import { expect, test } from 'vitest';
import { rolesOf } from '../../src/model/scenario.js';
import { placeRoles } from '../../src/network/place-roles.js';
import { nearbySchedule } from '../../src/random/nearby-schedule.js';
import { nearbySite } from '../../src/random/nearby-site.js';
import { schedules } from '../../src/random/schedule.js';
import { siteRange, sites, topologies } from '../../src/random/sites.js';
import { smallerSites } from '../../src/random/smaller-sites.js';
import { seededRandom } from '../../src/topology/seeded-random.js';
import { toTopology } from '../../src/topology/topology.js';

const scenario = {
  summary: '',
  roles: [
    { name: 'gateway', many: true },
    'source',
    { name: 'second', optional: true },
    { name: 'sink', shared: true, many: true },
  ],
  links: [{ delay: 1 }, { delay: 7 }],
  nodes: [{ weight: 1 }, { weight: 2 }],
};

function expectValid({ topology, roles }) {
  const graph = toTopology(topology);
  expect(countConnectedComponents(graph)).toBe(1);
  expect(graph.nodes()).toEqual(graph.nodes().map((_, index) => String(index)));
  expect(placeRoles(rolesOf(scenario), graph, roles).holders).toEqual(roles);
  if (roles.second.length === 0) expect(roles.gateway.length + 1).toBe(graph.order);
  expect(graph.everyEdge((_, { delay }) => delay === 1 || delay === 7)).toBe(true);
  expect(graph.everyNode((_, { weight }) => weight === 1 || weight === 2)).toBe(true);
  expect(graph.filterEdges((_, { down }) => down).length).toBeLessThanOrEqual(1);
}

test('sites, and the sites that they shrink to, are connected and keep to the scenario', () => {
  for (const site of fc.sample(sites(scenario, { 'link-up': 1 }, { maxNodes: 7 }), { seed: 1, numRuns: 30 })) {
    expectValid(site);
    for (const smaller of smallerSites(site, siteRange(scenario))) expectValid(smaller.site);
  }
});

test('so do the sites nearby, which in time reach every size', () => {
  const range = siteRange(scenario, { maxNodes: 5 });
  const draw = seededRandom(1);
  const sizes = new Set();
  for (let site of fc.sample(sites(scenario, { 'link-up': 1 }, { maxNodes: 5 }), { seed: 1, numRuns: 30 })) {
    for (let changes = 0; changes < 10; changes++) {
      const near = nearbySite(site, range, ['0', '1'], draw);
      expect(near).not.toEqual(site);
      expectValid(near);
      sizes.add(near.topology.nodes.length);
      site = near;
    }
  }
  expect(sizes).toEqual(new Set([2, 3, 4, 5]));
});

test('links start degraded only if they can degrade', () => {
  const slowing = { ...scenario, degrade: (link) => ({ ...link, delay: 10 * link.delay }) };
  const delays = (faults) =>
    new Set(
      fc
        .sample(sites(slowing, faults), { seed: 1, numRuns: 30 })
        .flatMap(({ topology }) => topology.links.map(({ attributes }) => attributes.delay)),
    );
  expect(delays({})).toEqual(new Set([1, 7]));
  expect(delays({ degrade: 1 })).toEqual(new Set([1, 7, 10, 70, 100, 700]));
});

test('links start down only if they can come up', () => {
  const someDown = (faults) =>
    fc
      .sample(sites(scenario, faults), { seed: 1, numRuns: 30 })
      .some(({ topology }) => topology.links.some(({ attributes }) => attributes.down));
  expect([someDown({}), someDown({ 'link-up': 1 })]).toEqual([false, true]);
});

test('all 38 labelled graphs of four nodes come up; most topologies are small, and some are not', () => {
  const drawn = fc.sample(topologies(), { seed: 1, numRuns: 3000 });
  const four = drawn.filter(({ nodes }) => nodes.length === 4);
  expect(new Set(four.map(({ links }) => links.map(({ a, b }) => a + b).join())).size).toBe(38);
  expect(drawn.filter(({ nodes }) => nodes.length <= 6).length).toBeGreaterThan(2400);
  expect(drawn.some(({ nodes }) => nodes.length === 12)).toBe(true);
});

test.each([1, 2, 3])("in a user's own property, a topology with a cycle shrinks to a bare triangle (%i)", (seed) => {
  const isTree = fc.property(topologies(), ({ nodes, links }) => links.length < nodes.length);
  expect(fc.check(isTree, { seed }).counterexample[0].links).toEqual([
    { a: '0', b: '1' },
    { a: '0', b: '2' },
    { a: '1', b: '2' },
  ]);
});

test('schedules keep to their budgets, and shrink to the one fault that matters', () => {
  const losses = ({ faults }) => faults.filter(({ kind }) => kind === 'loss').length;
  const arbitrary = schedules({ loss: 2, crash: 1 });
  expect(new Set(fc.sample(arbitrary, { seed: 1, numRuns: 100 }).map(losses))).toEqual(new Set([0, 1, 2]));
  const lossless = fc.property(arbitrary, (schedule) => losses(schedule) === 0);
  expect(fc.check(lossless, { seed: 1 }).counterexample[0]).toMatchObject({
    strategy: 'in-order',
    faults: [{ kind: 'loss', at: 0 }],
  });
});

test('a schedule made from two others keeps to their budgets and its order, and fast-check can shrink it', () => {
  const arbitrary = schedules({ loss: 2, crash: 1 });
  const isSound = fc.property(arbitrary, arbitrary, fc.nat(), (one, other, seed) => {
    const near = nearbySchedule(one, other, seededRandom(seed));
    const count = (kind) => near.faults.filter((fault) => fault.kind === kind).length;
    expect(count('loss')).toBeLessThanOrEqual(2);
    expect(count('crash')).toBeLessThanOrEqual(1);
    expect(near.faults).toEqual(near.faults.toSorted((a, b) => a.at - b.at));
    const [least] = fc.check(
      fc.property(arbitrary, () => false),
      { examples: [[near]] },
    ).counterexample;
    expect(least).toMatchObject({ strategy: 'in-order', faults: [] });
  });
  fc.assert(isSound, { seed: 1, numRuns: 30 });
});
