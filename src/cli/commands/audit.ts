import { withAuditFlags } from '../audit-flags.js';
import { defineCommand } from '../command.js';

export const auditCommand = defineCommand({
  usage: ['audit [paths..]', '$0'],
  description: 'Find what breaks at the deadline and what fails the checklist',
  options: withAuditFlags,
  run: async (args) => (await import('../run-audit.js')).runAudit(args),
});
