import type { Deadline, Location } from '../model/findings.js';

// By hand, because loading Intl takes longer than a small audit.
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

/** 2027-05-24 as "24 May 2027". */
export function longDate(date: string): string {
  const [year, month = 0, day] = date.split('-').map(Number);
  return `${day} ${MONTHS[month - 1]} ${year}`;
}

export function distance(daysLeft: number): string {
  if (daysLeft === 0) return 'today';
  return daysLeft > 0 ? `in ${count(daysLeft, 'day')}` : `${count(-daysLeft, 'day')} ago`;
}

export const when = ({ date, daysLeft }: Deadline): string => `${longDate(date)}, ${distance(daysLeft)}`;

export const placeOf = ({ file, line, column }: Location): string => `${file}:${line}:${column}`;

export const sentence = (text: string): string => (/[.!?]$/.test(text) ? text : `${text}.`);
