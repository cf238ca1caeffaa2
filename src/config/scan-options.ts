import type { ScanOptions } from '../model/scan.js';
import { folderOf, loadConfig, type Config } from './config.js';
import { ignoresOf } from './ignores.js';
import { createSuppressions } from './suppressions.js';

export type ConfiguredOptions = ScanOptions & Required<Pick<ScanOptions, 'isSilenced'>>;

export function scanOptionsOf(config: Config, path: string): ConfiguredOptions {
  const isIgnored = ignoresOf(config, folderOf(path));
  const isSuppressed = createSuppressions();
  return {
    providers: config.providers,
    isSilenced: (finding, fileText) => isIgnored(finding.ruleId, finding.file) || isSuppressed(finding, fileText),
  };
}

/** The options that make a scan or a fix of `path` honour its config file and suppression comments. */
export async function configuredOptions(path: string, configFile?: string): Promise<ConfiguredOptions> {
  return scanOptionsOf(loadConfig(path, configFile), path);
}
