import { expect, test } from 'vitest';
import { Collector } from '../../src/campaign/sweep/collector.js';
import { integers } from '../../src/search/numbering/integers.js';

const MB = 2 ** 20;
const isUncounted = () => integers(MB).buffer instanceof SharedArrayBuffer;

test('buffers are hidden from V8 only on a large heap, and only while a case runs', async () => {
  expect(await new Collector(Infinity, Infinity).around(async () => isUncounted())).toBe(false);
  const collector = new Collector(Infinity, 0);
  expect(await collector.around(async () => isUncounted())).toBe(true);
  await expect(collector.around(() => Promise.reject(new Error('wrong model')))).rejects.toThrow('wrong model');
  expect(isUncounted()).toBe(false);
});

test('the buffers that cases leave behind stay near their room', async () => {
  const collector = new Collector(100 * MB, 0);
  await collector.collectAll();
  const before = process.memoryUsage().arrayBuffers;
  const levels = [];
  for (let turn = 0; turn < 60; turn++)
    await collector.around(async () => levels.push(integers(4 * MB) && process.memoryUsage().arrayBuffers - before));
  expect(Math.max(...levels)).toBeGreaterThan(15 * MB);
  expect(Math.max(...levels)).toBeLessThan(480 * MB);
});
