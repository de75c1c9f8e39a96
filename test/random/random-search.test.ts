import { describe, expect, test } from 'vitest';
import flood from '../../models/flood/index.js';
import { oneCase } from '../../src/campaign/one-case.js';
import { resolveSetup } from '../../src/campaign/setup.js';
import { InputError } from '../../src/errors/input-error.js';
import { ModelError } from '../../src/errors/model-error.js';
import { Network } from '../../src/network/network.js';
import { play } from '../../src/random/play.js';
import { randomSearch } from '../../src/random/random-search.js';
import { generateTopology } from '../../src/topology/generate.js';
import { beacon, echo, gossip, pulse, rally, storm, throwing } from './toy-protocols.js';

async function search(protocol, options = {}) {
  const setup = resolveSetup(protocol, options);
  const fixed = options.topology && (await oneCase(setup, options)).instance;
  const result = await randomSearch({ ...setup, fixed }, { seed: 1, ...options });
  return { ...result, of: Object.fromEntries(result.decisions.map((decision) => [decision.name, decision])) };
}

const kindsOf = ({ counterexample }) => counterexample.run.steps.map(({ kind }) => kind);

describe('verdicts', () => {
  test('one search goes on after a violation, and decides the other properties', async () => {
    const { of, stats } = await search(flood, { topology: 'ring:4', faults: { loss: 1 }, runs: 40 });
    expect(of['shortest-paths'].verdict).toBe('violated');
    expect(of['loop-free']).toEqual({ name: 'loop-free', verdict: 'passed' });
    expect(stats).toMatchObject({ runs: 40, seed: 1, cutOff: 0 });
  });

  test('a seed gives the same result again, and another seed other runs', async () => {
    const options = { faults: { loss: 1, duplicate: 1 }, runs: 30 };
    const first = await search(flood, options);
    expect(await search(flood, options)).toEqual(first);
    expect((await search(flood, { ...options, seed: 2 })).stats.steps).not.toBe(first.stats.steps);
  });

  test('a witness proves a sometimes, the lack of one is inconclusive, and what was never seen is listed', async () => {
    const options = { topology: 'line:2', faults: { 'link-up': 1, duplicate: 1 }, runs: 10 };
    const { of, uncovered } = await search(beacon({ horizon: 45 }), options);
    expect(of.heard.verdict).toBe('proved');
    expect(of['unheard-of']).toMatchObject({ verdict: 'inconclusive', reason: expect.stringContaining('10 runs') });
    expect(of['hears-third'].verdict).toBe('passed');
    expect(uncovered).toEqual({
      states: [],
      transitions: ['(any state): NEVER'],
      premises: ['idle'],
      faults: ['link-up'],
    });
  });

  test('a goal still owed at rest is a violation', async () => {
    const options = { topology: 'line:2', faults: { loss: 2 }, properties: ['hears-third'] };
    const { of } = await search(beacon({ horizon: 35 }), options);
    expect(kindsOf(of['hears-third']).filter((kind) => kind === 'loss')).toHaveLength(1);
    expect(kindsOf(of['hears-third'])).toHaveLength(15);
  });

  test('so is a goal owed all round a fair cycle, but not round one that starves a link', async () => {
    const { of } = await search(echo, { topology: 'line:3', roles: { root: '1' }, runs: 30, maxSteps: 300 });
    expect(of.peace.counterexample.run.cycleStart).toBeDefined();
    expect(kindsOf(of.peace).length).toBeLessThanOrEqual(8);
    expect(of['all-hear'].verdict).toBe('inconclusive');
  });

  test('runs that are all cut off leave what is checked at rest inconclusive', async () => {
    const { of, stats } = await search(beacon(), { topology: 'line:2', runs: 3, maxSteps: 50 });
    expect(stats).toEqual({ runs: 3, steps: 150, seed: 1, cutOff: 3 });
    expect(of.safe).toMatchObject({ verdict: 'passed', reason: expect.stringContaining('3 of 3 runs hit the step') });
    for (const name of ['settled', 'hears-third']) {
      expect(of[name]).toMatchObject({ verdict: 'inconclusive', reason: expect.stringContaining('None reached rest') });
    }
  });

  test('a run that settles into a cycle ends there: it has checked its goals, but nothing at rest', async () => {
    const { of, stats } = await search(pulse, { topology: 'line:2', faults: { loss: 1 }, runs: 10 });
    expect(stats).toMatchObject({ runs: 10, cutOff: 0, repeating: 10 });
    expect(stats.steps).toBeLessThan(600);
    expect(of['hears-three']).toEqual({ name: 'hears-three', verdict: 'passed' });
    expect(of['hears-four'].counterexample.run.cycleStart).toBe(15);
    expect(of.settled).toMatchObject({ verdict: 'inconclusive', reason: expect.stringContaining('into a cycle') });
  });

  test('a property that is checked at rest is idle if no run rests', async () => {
    const idle = async (protocol) => (await search(protocol, { topology: 'line:2', runs: 2 })).uncovered.premises;
    expect(await idle(pulse)).toContain('settled');
    expect(await idle(beacon({ horizon: 25 }))).not.toContain('settled');
  });

  test('a pass says how many runs did not get to check it', async () => {
    const { of, stats } = await search(flood, { runs: 30, maxSteps: 4 });
    expect(stats.cutOff).toBeGreaterThan(0);
    expect(stats.flooding).toBeUndefined();
    expect(of['shortest-paths'].verdict).toBe('passed');
    expect(of['shortest-paths'].reason).toContain(`${stats.cutOff} of 30 runs hit the step limit. Those have not`);
  });

  test('a wrong model is an error', async () => {
    await expect(search(throwing)).rejects.toThrow(ModelError);
    await expect(search(throwing)).rejects.toThrow(/on BOOM from \d+: a planted fault/);
  });

  test.each([{ runs: 0 }, { runs: 1.5 }, { maxSteps: -1 }, { seed: Number.NaN }, { maxSeconds: 0 }, { maxNodes: 1 }])(
    'refuses %o',
    (options) => expect(search(flood, options)).rejects.toThrow(InputError),
  );
});

describe('limits', () => {
  test('messages that multiply are named, and the search gives up', async () => {
    const { of, stats } = await search(storm, { topology: 'complete:8', runs: 1e6 });
    expect(stats.runs).toBe(10);
    expect(stats.flooding).toMatchObject({ type: 'RUMOUR', runs: stats.runs, nodes: 8 });
    expect(of.safe.verdict).toBe('inconclusive');
    expect(of.safe.reason).toMatch(/floods without practical end: 14\d\d RUMOUR messages were in flight/);
  });

  test('so is one message that is passed on for ever', async () => {
    const { of } = await search(storm, { topology: 'line:2', runs: 1 });
    expect(of.settled.reason).toContain('1 RUMOUR message was in flight after 10400 steps');
  });

  test('a signal ends a run that is under way', async () => {
    const controller = new AbortController();
    const { of, stats } = await search(beacon(), {
      topology: 'line:2',
      maxSteps: 1e6,
      signal: controller.signal,
      onProgress: ({ steps }) => steps > 50 && controller.abort(),
    });
    expect(stats.runs).toBe(0);
    expect(of.heard.verdict).toBe('proved');
    expect(of.safe).toMatchObject({ verdict: 'inconclusive', reason: 'Interrupted after 0 runs.' });
  });

  test('so does the time limit', async () => {
    const { of } = await search(flood, { runs: 1e9, maxSeconds: 0.02 });
    expect(of['loop-free']).toMatchObject({ verdict: 'inconclusive', reason: expect.stringContaining('time limit') });
  });
});

describe('what it finds', () => {
  test('a bug that needs a link starved for 40 steps, which uniform schedules miss', async () => {
    const setup = resolveSetup(rally);
    const { instance } = await oneCase(setup, { topology: 'line:3', roles: { root: '1' } });
    const network = new Network(rally, instance);
    for (let seed = 0; seed < 100; seed++) {
      const { monitor } = await play(network, { strategy: 'uniform', seed, faults: [] }, setup);
      expect(monitor.violations.size).toBe(0);
    }
    const { decisions } = await randomSearch({ ...setup, fixed: instance }, { seed: 1, runs: 30 });
    expect(kindsOf(decisions[0])).toHaveLength(40);
  });

  test('a fault that matters only in the last tenth of a run', async () => {
    const options = { topology: 'line:2', faults: { loss: 1 }, properties: ['no-late-miss'], runs: 100 };
    const { of } = await search(beacon({ horizon: 1005 }), options);
    expect(kindsOf(of['no-late-miss']).indexOf('loss')).toBeGreaterThan(450);
  });

  test.each([1, 2, 3])('the smallest topology and no needless fault, with seed %i', async (seed) => {
    const faults = { loss: 3, duplicate: 2, degrade: 1 };
    const { of } = await search(flood, { faults, seed, properties: ['shortest-paths'] });
    expect(kindsOf(of['shortest-paths'])).toEqual(['loss']);
    expect(of['shortest-paths'].counterexample.instance).toMatchObject({ roles: { root: ['0'] } });
    expect(of['shortest-paths'].counterexample.instance.topology.links).toEqual([{ a: '0', b: '1' }]);
  });

  test('the few steps that matter in a long run on 225 nodes', async () => {
    const topology = generateTopology('grid:15x15');
    for (const corner of ['14', '210']) topology.setNodeAttribute(corner, 'watched', true);
    const { of, stats } = await search(gossip, { topology });
    expect(stats.steps).toBeGreaterThan(300);
    // Two ways of 14 hops from the root are the least.
    expect(kindsOf(of['one-in-the-dark'])).toHaveLength(28);
  });
});
