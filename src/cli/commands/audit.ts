import { withAuditFlags } from '../audit-flags.js';
import { defineCommand } from '../command.js';

export const auditCommand = defineCommand({
  usage: ['audit [paths..]', '$0'],
  description: 'Find what breaks at the deadline and what fails the checklist',
  examples: [
    ['audit .', 'Audit this folder'],
    ['audit . --format html --output audit.html', 'Save a report with the diffs'],
    ['audit . --fail-within 90', 'Fail only in the last 90 days'],
  ],
  options: withAuditFlags,
  run: async (args) => (await import('../run-audit.js')).runAudit(args),
});
