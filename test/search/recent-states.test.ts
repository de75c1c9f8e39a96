import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RecentStates, WORDS_TO_SIFT } from '../../src/search/lanes/recent-states.js';
import { seeded } from '../generated/seeded.js';

const word = fc.oneof(fc.constantFrom(0, 1, -1, 2 ** 30, -(2 ** 31)), fc.integer());
const boxesOf = (words) =>
  fc.array(fc.array(fc.array(word, { minLength: words, maxLength: words })), { size: 'medium' });
const cases = fc.integer({ min: 1, max: WORDS_TO_SIFT }).chain((words) => fc.tuple(fc.constant(words), boxesOf(words)));

test('sifting keeps the first of each letter, in order, and touches nothing around its box', () => {
  fc.assert(
    fc.property(cases, ([words, boxes]) => {
      const recent = new RecentStates(words);
      const kept = [];
      for (const letters of boxes) {
        const mail = Int32Array.of(7, ...letters.flat(), 7);
        const end = recent.sift(mail, 1, mail.length - 1);
        for (let at = 1; at < end; at += words) kept.push(mail.subarray(at, at + words).join());
        expect([mail[0], mail.at(-1)]).toEqual([7, 7]);
      }
      expect([...new Set(kept)]).toEqual([...new Set(boxes.flat().map(String))]);
    }),
    seeded(21, 200),
  );
});

test.each([1, 2, 3, 4])('a letter of %i words passes once, even if it looks like an unused cell', (words) => {
  for (const first of [0, 1]) {
    const letter = [first, 0, 0, 0].slice(0, words);
    expect(new RecentStates(words).sift(Int32Array.of(...letter, ...letter), 0, 2 * words)).toBe(words);
  }
});

test('letters that differ in any one word all pass, though they are more than the cells', () => {
  for (let place = 0; place < 4; place++) {
    const mail = Int32Array.from({ length: 80_000 }, (_, at) => (at % 4 === place ? at : 5));
    expect(new RecentStates(4).sift(mail, 0, mail.length)).toBe(mail.length);
  }
});
