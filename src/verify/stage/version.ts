// Gets a version of the app, old or new, ready for the browser: built if need be, and served or started.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../model/errors.js';
import type { VerifySettings } from '../options.js';
import { isListening } from '../serve/app.js';
import { runCommand, type RunningCommand } from './command.js';

export interface Version {
  /** Its source. */
  folder: string;
  /** The folder to serve, or the URL of the running server. */
  serve(): Promise<string>;
}

/** One version of the app did not build or start. */
export class StageError extends UserError {
  constructor(
    readonly version: Version,
    readonly summary: string,
    readonly output = '',
  ) {
    super([summary, output].filter(Boolean).join('\n'));
  }
}

const OUTPUT_FOLDERS = ['dist', 'build', 'out', 'www', '.output/public', 'public'];
/** A start command may well build the app first. */
const LONGEST_COMMAND_MS = 15 * 60_000;
const POLL_MS = 100;

export const runsCommands = ({ build, start }: VerifySettings): boolean => build !== undefined || start !== undefined;

/** The folder itself if it has a first page; else those below it that do, as Angular's dist/NAME/browser. */
function sitesIn(folder: string, depth = 2): string[] {
  if (existsSync(join(folder, 'index.html'))) return [folder];
  if (depth === 0 || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const inner = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return inner.flatMap(({ name }) => sitesIn(join(folder, name), depth - 1));
}

const outputSitesIn = (folder: string): string[] => OUTPUT_FOLDERS.flatMap((name) => sitesIn(join(folder, name)));
const writtenAt = (site: string): number => statSync(join(site, 'index.html')).mtimeMs;

/** When each site's first page was last written. */
type SiteTimes = Map<string, number>;

function servedFolder(version: Version, { serve, build }: VerifySettings, beforeBuild: SiteTimes): string {
  const { folder } = version;
  const newestFirst = (sites: string[]): string[] => sites.sort((a, b) => writtenAt(b) - writtenAt(a));
  if (serve === undefined && build === undefined) return folder;
  if (serve === undefined) {
    const [site] = newestFirst(outputSitesIn(folder));
    // A build may only write scripts, for pages that are served as they are.
    const served = site && writtenAt(site) !== beforeBuild.get(site) ? site : (sitesIn(folder, 0)[0] ?? site);
    if (served) return served;
    throw new StageError(
      version,
      `The build left no index.html in ${OUTPUT_FOLDERS.join(', ')}. Name its folder with --serve.`,
    );
  }
  const named = join(folder, serve);
  if (!statSync(named, { throwIfNoEntry: false })?.isDirectory()) {
    throw new StageError(
      version,
      `The app has no folder ${serve} to serve${build ? ' after its build' : '. Give --build'}.`,
    );
  }
  const hasPages = readdirSync(named).some((name) => /\.html?$/i.test(name));
  return hasPages ? named : (newestFirst(sitesIn(named))[0] ?? named);
}

/** The versions share one address, so starting one stops the other. */
export class Stage {
  private server?: { version: Version; command: RunningCommand };

  constructor(private readonly settings: VerifySettings) {}

  /** `name` is for progress, as in "Building the old app". */
  version(folder: string, name: string): Version {
    let built: Promise<SiteTimes> | undefined;
    const version: Version = {
      folder,
      serve: async () => {
        const beforeBuild = await (built ??= this.build(version, name));
        const { start, url } = this.settings;
        if (start === undefined || url === undefined) return servedFolder(version, this.settings, beforeBuild);
        if (this.server?.version !== version) await this.start(version, name, start, new URL(url));
        return url;
      },
    };
    return version;
  }

  /** Returns the sites as they were before. */
  private async build(version: Version, name: string): Promise<SiteTimes> {
    const { build, onProgress } = this.settings;
    const before = new Map(outputSitesIn(version.folder).map((site) => [site, writtenAt(site)]));
    if (build === undefined) return before;
    onProgress?.(`Building ${name}: ${build}`);
    const command = runCommand(build, version.folder);
    const result = await Promise.race([command.ended, sleep(LONGEST_COMMAND_MS, undefined, { ref: false })]);
    await command.stop();
    if (!result) throw new UserError(`"${build}" did not end. A command that keeps running belongs in --start.`);
    if (!result.ok) throw new StageError(version, `"${build}" fails for ${name}.`, command.output());
    return before;
  }

  private async start(version: Version, name: string, start: string, url: URL): Promise<void> {
    const hadServer = this.server !== undefined;
    await this.close();
    // A process that was killed keeps its port for a moment.
    const released = Date.now() + (hadServer ? this.settings.timeoutMs : 0);
    while (Date.now() < released && (await isListening(url))) await sleep(POLL_MS);
    // Whatever answers there would be taken for both versions, and be found the same.
    if (await isListening(url))
      throw new UserError(`Something already answers at ${url.origin}. Stop it, or use another port.`);
    this.settings.onProgress?.(`Starting ${name}: ${start}`);
    const command = runCommand(start, version.folder, true);
    this.server = { version, command };
    for (const deadline = Date.now() + LONGEST_COMMAND_MS; !(await isListening(url)); await sleep(POLL_MS)) {
      if (!command.hasEnded() && Date.now() < deadline) continue;
      await this.close();
      throw new StageError(version, `"${start}" did not serve ${name} at ${url.origin}.`, command.output());
    }
  }

  async close(): Promise<void> {
    const { server } = this;
    this.server = undefined;
    await server?.command.stop();
  }
}
