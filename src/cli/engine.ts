import { whenParsingStarts } from '../source/syntax/native.js';

// Few flags are safe to change in a running process: those for regular expressions crash it.
const FLAGS = [
  // A run ends before inlining pays for itself.
  '--no-turbo-inlining',
  // With memory to spare, V8 would let the heap grow to four times what is in use.
  '--heap-growing-percent=100',
];

/** V8 rejects cached code, Node's own included, once a flag has changed, so a run with nothing to parse goes without. */
export function tuneEngine(): void {
  if (process.env.PKCE_MIGRATE_WRITE_CODE_CACHE) return;
  whenParsingStarts(() => process.getBuiltinModule('node:v8').setFlagsFromString(FLAGS.join(' ')));
}
