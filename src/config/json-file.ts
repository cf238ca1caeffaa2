import type { Ajv, ErrorObject, ValidateFunction } from 'ajv';
import { createRequire } from 'node:module';
import { isDate } from '../model/dates.js';
import { UserError, messageOf } from '../model/errors.js';
import { readPackageFile } from '../model/package.js';
import { quoted, suggestion } from '../model/suggest.js';
import { readUserFile } from '../source/encoding.js';

type Kind = 'config' | 'baseline' | 'report';

const validators = new Map<Kind, ValidateFunction>();

function validatorFor(kind: Kind): ValidateFunction {
  let validate = validators.get(kind);
  if (!validate) {
    // Required on first use: most runs read no such file, and the ESLint plugin cannot await an import.
    const { Ajv: Validator } = createRequire(import.meta.url)('ajv') as { Ajv: typeof Ajv };
    const ajv = new Validator({ verbose: true, allErrors: true, meta: false, validateSchema: false });
    validate = ajv.addFormat('date', isDate).compile(JSON.parse(readPackageFile(`schemas/${kind}.schema.json`)));
    validators.set(kind, validate);
  }
  return validate;
}

function explain({ keyword, params, instancePath, parentSchema, data, message }: ErrorObject): string {
  const path = instancePath.slice(1).replace(/\/(\d+)/g, '[$1]');
  const place = path ? quoted(path.replaceAll('/', '.')) : 'the top level';
  if (keyword === 'additionalProperties') {
    const key = String(params.additionalProperty);
    return `unknown key ${quoted(key)} at ${place}. ${suggestion(key, Object.keys(parentSchema?.properties))}`;
  }
  if (keyword === 'required') return `${place} needs the key "${params.missingProperty}".`;
  if (keyword === 'enum' && typeof data === 'string') {
    const choices = (params.allowedValues as unknown[]).map(String);
    return `unknown ${parentSchema?.title ?? 'value'} ${quoted(data)} at ${place}. ${suggestion(data, choices)}`;
  }
  if (keyword === 'const') return `${place} must be ${JSON.stringify(params.allowedValue)}.`;
  if (keyword === 'pattern' || keyword === 'format') return `${place} must be ${parentSchema?.title}.`;
  return `${place} ${message}.`;
}

/** The parser's own message can quote the file, secrets included, so only the place is kept. */
function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const place = position ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : '';
    if (!text.trim()) throw new UserError(`${path} is empty.`);
    const hint = /^[ \t]*(\/[/*]|#)/m.test(text) ? ' JSON cannot hold comments.' : '';
    throw new UserError(`${path} is not valid JSON${place}.${hint}`);
  }
}

/** Reads a versioned file and checks it against its schema in schemas/. */
export function readJsonFile<Content>(path: string, kind: Kind): Content {
  const content = parseJson(readUserFile(path), path);
  const version = (content as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > 1) {
    throw new UserError(`${path} has version ${version}, and this pkce-migrate reads version 1. Update pkce-migrate.`);
  }
  const validate = validatorFor(kind);
  if (validate(content)) return content as Content;
  const errors = validate.errors ?? [];
  // A misspelt key also makes the right one missing; the suggestion is the more useful of the two.
  const error = errors.find(({ keyword }) => keyword === 'additionalProperties') ?? errors[0];
  throw new UserError(`${path} is not a valid ${kind} file: ${error ? explain(error) : 'unknown cause'}`);
}
