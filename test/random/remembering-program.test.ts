import fc from 'fast-check';
import { expect, test } from 'vitest';
import aodv from '../../models/aodv/index.js';
import { oneCase } from '../../src/campaign/one-case.js';
import { resolveSetup } from '../../src/campaign/setup.js';
import { Network } from '../../src/network/network.js';
import { NodeProgram, snapshotValue } from '../../src/network/node-program.js';
import { play } from '../../src/random/play.js';
import { RememberingProgram } from '../../src/random/remembering-program.js';
import { schedules } from '../../src/random/schedule.js';
import { roll } from './toy-protocols.js';

test('remembered reactions give the runs of the plain semantics', async () => {
  const faults = { reboot: 1, loss: 1 };
  const { instance } = await oneCase(resolveSetup(aodv, { scenario: 'reboot', faults }), { topology: 'ring:3' });
  const runOn = async (program, schedule) => {
    const { steps, state } = await play(new Network(aodv, instance, program), schedule, { maxSteps: 100 });
    return { steps, nodes: state.nodes.map(({ snapshot, timers }) => [snapshotValue(snapshot), timers]) };
  };
  const remembering = new RememberingProgram(aodv);
  await fc.assert(
    fc.asyncProperty(schedules(faults), async (schedule) => {
      expect(await runOn(remembering, schedule)).toEqual(await runOn(new NodeProgram(aodv), schedule));
    }),
    { seed: 1, numRuns: 8 },
  );
});

test('equal snapshots are one, unless they list their keys in another order', async () => {
  const { instance } = await oneCase(resolveSetup(roll), { topology: 'complete:3' });
  const network = new Network(roll, instance, new RememberingProgram(roll));
  const lastSnapshots = new Set();
  for (let seed = 0; seed < 20; seed++) {
    const schedule = { strategy: 'uniform', seed, faults: [] };
    const { steps, state } = await play(network, schedule);
    expect(steps).toEqual((await play(new Network(roll, instance), schedule)).steps);
    lastSnapshots.add(state.nodes[0].snapshot);
  }
  expect([...lastSnapshots].map(({ context }) => Object.keys(context.heard).join()).sort()).toEqual(['n1,n2', 'n2,n1']);
});
