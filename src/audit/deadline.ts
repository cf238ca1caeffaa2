import { isDeadlineRule, ruleOf } from '../../rules/catalog.js';
import type { ScanFinding } from '../model/findings.js';
import type { CustomProvider } from '../model/scan.js';
import { IMPLICIT_GRANT_ENDS } from '../providers/dates.js';

/** The day on which each provider removes the implicit grant, by its id. */
export type EndDates = { get(id: 'genesys'): string } & ReadonlyMap<string, string>;

export function endDates(providers: CustomProvider[] = [], genesysDate?: string): EndDates {
  const dates = new Map<string, string>(Object.entries(IMPLICIT_GRANT_ENDS));
  for (const { id, deadline } of providers) if (deadline) dates.set(id, deadline);
  if (genesysDate) dates.set('genesys', genesysDate);
  return dates as ReadonlyMap<string, string> as EndDates;
}

/** Code that does not show its provider may well sign in to Genesys Cloud, so it gets that date. */
export function endDateOf({ ruleId, provider = 'genesys' }: ScanFinding, dates: EndDates): string | undefined {
  if (!isDeadlineRule(ruleId)) return undefined;
  return ruleOf(ruleId).endsOn ?? dates.get(provider);
}
