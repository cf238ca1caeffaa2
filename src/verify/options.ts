import { isAbsolute } from 'node:path';
import { loadConfig, type RunSettings } from '../config/config.js';
import { UserError } from '../model/errors.js';
import { isInside } from '../source/discover.js';
import { isLoopback } from './hosts.js';
import { siteUrl, webUrl } from './serve/app.js';
import { mappedFiles, type Mapping } from './serve/mapping.js';

export interface VerifyOptions extends RunSettings {
  /** Files to serve in place of URLs. A URL with a star in it is a pattern. */
  map?: Record<string, string>;
  offline?: boolean;
  /** Seconds to wait for each step of the app. */
  timeout?: number;
  /** The path of a Chrome, Chromium or Edge. */
  browser?: string;
  /** Where to save the screenshot of a failure. By default, a temporary folder. */
  screenshot?: string;
  /** The config file, if not the one that the app has. */
  config?: string;
  /** Run the `build` and `start` commands of the config file, which may be someone else's text. */
  allowConfigCommands?: boolean;
  onProgress?(message: string): void;
}

/** The options, checked, and completed from the config file. */
export interface VerifySettings extends VerifyOptions {
  mapped: Mapping[];
  offline: boolean;
  timeoutMs: number;
  clicks: string[];
}

/** The config file has commands, and the user has not allowed them. */
export class CommandsNotAllowedError extends UserError {}

const DEFAULT_TIMEOUT_SECONDS = 20;

function configured(folder: string, options: VerifyOptions): RunSettings {
  const { build, start, serve, url, ...visit } = loadConfig(folder, options.config).verify ?? {};
  // The user's own way of running the app replaces the config's whole.
  if (options.build !== undefined || options.start !== undefined) return visit;
  const command = build ?? start;
  if (command !== undefined && !options.allowConfigCommands) {
    throw new CommandsNotAllowedError(
      `The config file runs the app with "${command}". If you trust it, add --allow-config-commands.`,
    );
  }
  return { ...visit, build, start, serve, url };
}

function checkRunSettings({ start, url, serve, site }: RunSettings): void {
  if (site !== undefined) siteUrl(site);
  if (start !== undefined && url === undefined) throw new UserError('--start needs --url, the address that it serves.');
  if (url !== undefined && start === undefined) throw new UserError('--url needs --start, the command that serves it.');
  if (start !== undefined && serve !== undefined) throw new UserError('Give --serve or --start, not both.');
  if (url !== undefined && !isLoopback(webUrl(url, '--url'))) {
    throw new UserError(`--url must be on this machine, such as http://localhost:3000, not ${url}`);
  }
  if (serve !== undefined && (isAbsolute(serve) || !isInside('.', serve))) {
    throw new UserError(`--serve takes a folder inside the app, such as dist, not ${serve}`);
  }
}

/** With no folder, there is no config file. */
export function settingsOf(options: VerifyOptions, folder?: string): VerifySettings {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const merged: VerifyOptions = { ...(folder === undefined ? {} : configured(folder, options)), ...given };
  const { timeout = DEFAULT_TIMEOUT_SECONDS, map = {}, offline = false, click = [] } = merged;
  if (!(timeout > 0 && timeout <= 3600)) throw new UserError('--timeout must be a number of seconds, up to 3600');
  checkRunSettings(merged);
  return { ...merged, mapped: mappedFiles(map), offline, timeoutMs: timeout * 1000, clicks: click };
}
