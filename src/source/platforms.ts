// Where an app's code runs, as its dependencies show.
import { dependsOn } from './manifest.js';
import type { Project } from './project.js';

interface ProjectFile {
  project: Project;
  path: string;
}

const NATIVE_RUNTIME = /^(react-native|expo)$/;
const WEB_VIEW_SHELL = /^(electron|cordova(-\w+)?|@capacitor\/core|@tauri-apps\/api)$/;
const SERVER_RENDERER = /^(next|nuxt|gatsby|astro|@sveltejs\/kit|@remix-run\/react|@angular\/ssr)$/;

/** A mobile app with no browser in it, and so no Web Crypto. */
export const runsNatively = ({ project, path }: ProjectFile): boolean => dependsOn(project, path, NATIVE_RUNTIME);

/** A desktop or mobile app, with a web view or without. */
export const isInstalledApp = (file: ProjectFile): boolean =>
  runsNatively(file) || dependsOn(file.project, file.path, WEB_VIEW_SHELL);

export const rendersOnServer = ({ project, path }: ProjectFile): boolean => dependsOn(project, path, SERVER_RENDERER);
