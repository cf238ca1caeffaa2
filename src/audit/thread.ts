// One audit of several. It runs in a worker thread if there are enough of them, so its job is plain data.
import type { Report } from '../model/report.js';
import { auditWith, type AuditSettings } from './audit.js';
import { baselineOf, type BaselineEntry } from './baseline.js';

export interface AuditJob {
  folder: string;
  name: string;
  settings: Omit<AuditSettings, 'baseline'>;
  baselineEntries?: BaselineEntry[];
}

export default function runJob({ folder, name, settings, baselineEntries }: AuditJob): Promise<Report> {
  return auditWith(folder, { ...settings, baseline: baselineEntries && baselineOf(baselineEntries, name) });
}
