import { expect, test } from 'vitest';
import { excerpts, isAlike } from '../../src/verify/compare/noise.js';

const VISITS = ['Hello Ann, at 10:00:01 in room a1f', 'Hello Ann, at 10:00:04 in room 77c'];

test.each([
  ['Hello Ann, at 10:00:09 in room 0b2', true],
  ['Hello Bob, at 10:00:09 in room 0b2', false],
  ['Hello Ann, at NaN in room 0b2', false],
  ['Hello Ann, at in room 0b2', false],
  ['Hello Ann, at 10:00:09 Login failed in room 0b2', false],
  ['', false],
])('"%s" is like two visits with a clock and an id: %s', (text, expected) => {
  expect(isAlike(text, VISITS)).toBe(expected);
});

test('with no difference between the old visits, every character counts', () => {
  expect([isAlike('/a?b', ['/a?b']), isAlike('/a#b', ['/a?b', '/a?b'])]).toEqual([true, false]);
});

test('a long text is cut to where it differs', () => {
  const lead = 'word '.repeat(100);
  expect(excerpts(`${lead}old`, `${lead}new`)).toEqual({
    before: `…${'word '.repeat(6)}old`,
    after: `…${'word '.repeat(6)}new`,
  });
});
