import { setFlagsFromString } from 'node:v8';
import { expect, test } from 'vitest';
import { assign } from 'xstate';
import { NodeProgram } from '../../src/network/node-program.js';
import { smallProtocol } from '../kit/small-protocol.js';

test('a context of many fields stays compact, and keeps its keys in their order', () => {
  setFlagsFromString('--allow-natives-syntax');
  const isCompact = new Function('object', 'return %HasFastProperties(object)');
  const context = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`wide${40 - index}`, index]));
  const program = new NodeProgram(smallProtocol({ context, on: { SET: { actions: assign({ wide7: 0.5 }) } } }));
  const { snapshot } = program.react('0', program.boot({ id: '0' }).snapshot, { type: 'SET' });
  expect(Object.entries(snapshot.context)).toEqual(Object.entries({ id: '0', ...context, wide7: 0.5 }));
  expect(isCompact(snapshot.context)).toBe(true);
});
