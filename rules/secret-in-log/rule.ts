import { withoutTests } from '../../src/analysis/app-files.js';
import { calleeName, callsIn, placeOf, type Call } from '../../src/analysis/ast.js';
import { secretsHeldBy } from '../../src/analysis/sites/secrets.js';
import { isLogCall } from '../../src/analysis/sites/url-trace.js';
import { defineRule, type Detection } from '../rule.js';

const isError = (call: Call): boolean => /^([A-Z]\w*)?Error$/.test(calleeName(call) ?? '');

function detectIn(call: Call): Detection[] {
  if (!isLogCall(call) && !isError(call)) return [];
  const [secret] = call.arguments.flatMap((node) => [...secretsHeldBy({ node })]);
  if (!secret) return [];
  return [
    {
      place: placeOf(call),
      message: `This ${isError(call) ? 'error' : 'log line'} holds the ${secret}.`,
      advice: `Leave the ${secret} out; log only what helps, such as a status or an expiry time.`,
    },
  ];
}

export const secretInLog = defineRule({
  id: 'secret-in-log',
  title: 'Token or verifier in a log or error',
  severity: 'warning',
  items: [8],
  detect: ({ flows }) => flows.flatMap(({ files }) => withoutTests(files).flatMap(callsIn).flatMap(detectIn)),
});
