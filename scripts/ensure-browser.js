// Makes sure that the browser tests have Chromium and, with --firefox, Firefox. They never skip, so this fails if it
// cannot get one.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { installedBrowser } from './installed-browser.js';
import { installedFirefox } from './installed-firefox.js';

const CHROMIUM = {
  name: 'Chrome, Chromium or Edge',
  find: installedBrowser,
  debian: 'chromium',
  setting: 'CHROME_PATH',
};
const FIREFOX = { name: 'Firefox', find: installedFirefox, debian: 'firefox-esr', setting: 'FIREFOX_PATH' };
const needed = process.argv.includes('--firefox') ? [CHROMIUM, FIREFOX] : [CHROMIUM];

function run(command, ...args) {
  console.error(`> ${command} ${args.join(' ')}`);
  spawnSync(command, args, { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
}

// Ubuntu's packages are only pointers to snaps, which do not install in a container.
const isDebian = () => existsSync('/etc/os-release') && /^ID="?debian\b/m.test(readFileSync('/etc/os-release', 'utf8'));

const missing = needed.filter(({ find }) => !find());
if (missing.length && process.getuid?.() === 0 && isDebian()) {
  run('apt-get', 'update');
  run('apt-get', 'install', '--yes', '--no-install-recommends', ...missing.map(({ debian }) => debian));
}
if (!installedBrowser()) {
  const playwright = dirname(createRequire(import.meta.url).resolve('playwright-core/package.json'));
  run(process.execPath, join(playwright, 'cli.js'), 'install', '--no-shell', 'chromium');
}

for (const { name, find, setting } of needed) {
  const path = find();
  if (path && statSync(path, { throwIfNoEntry: false })?.isFile()) console.error(`Browser tests will use ${path}`);
  else {
    console.error(
      path
        ? `${setting} is ${path}, which is not a program.`
        : `The tests need ${name}, and none could be installed. Install one, or set ${setting}.`,
    );
    process.exitCode = 1;
  }
}
