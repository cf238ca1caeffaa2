import { UserError } from './errors.js';
import type { Deadline } from './findings.js';

const DAY_MS = 86_400_000;

export function isDate(text: string): boolean {
  const time = Date.parse(text);
  // The round trip refuses 30 February, which Date rolls over into March.
  return /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

export function checkedDate(text: string, option: string): string {
  if (!isDate(text)) throw new UserError(`${option} must be a real date written as YYYY-MM-DD, not "${text}".`);
  return text;
}

/** The date on the user's own calendar. */
export function currentDate(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export const countdown = (date: string, today: string): Deadline => ({
  date,
  daysLeft: (Date.parse(date) - Date.parse(today)) / DAY_MS,
});
