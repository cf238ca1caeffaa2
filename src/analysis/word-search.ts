// Finds the files that hold a name, in time that does not grow with the number of names that are asked for.
import { addTo, unique } from '../model/collections.js';
import { memo, memoByName } from '../model/memo.js';
import type { FileGroups } from '../source/graph.js';
import type { Project } from '../source/project.js';
import { mentions } from './mentions.js';

type Search = (project: Project, groups: FileGroups, name: string) => string[];

/** Up to these, searching the text again is cheaper than splitting it into words. */
const MOST_SEARCHES = 30;
const LONGEST_SEARCHED = 20_000;

/** A search among the words that `wordsIn` gives for each file. */
export function indexedSearch(wordsIn: (project: Project, path: string) => Set<string>): Search {
  const indexes = new WeakMap<string[], Map<string, string[]>>();
  function indexOf(project: Project, group: string[]): Map<string, string[]> {
    let index = indexes.get(group);
    if (index) return index;
    indexes.set(group, (index = new Map<string, string[]>()));
    for (const path of group) for (const word of wordsIn(project, path)) addTo(index, word, path);
    return index;
  }
  return (project, groups, name) => unique(groups.flatMap((group) => indexOf(project, group).get(name) ?? []));
}

const wordsIn = (project: Project, path: string): Set<string> => new Set(project.text(path).match(/[\w$]+/g));
const keptWordsIn = memoByName(wordsIn);
const searchIndex = indexedSearch(wordsIn);
const searchesOf = memo<string[], { count: number }>(() => ({ count: 0 }));

export const filesMentioning: Search = (project, groups, name) => {
  const isWord = /^[\w$]+$/.test(name);
  const holdsName = (path: string): boolean => {
    const text = project.text(path);
    return isWord && text.length > LONGEST_SEARCHED ? keptWordsIn(project, path).has(name) : mentions(text, name);
  };
  const isWorthIndexing = (group: string[]): boolean =>
    isWord && group.length > MOST_SEARCHES && ++searchesOf(group).count > MOST_SEARCHES;
  return unique(
    groups.flatMap((group) => (isWorthIndexing(group) ? searchIndex(project, [group], name) : group.filter(holdsName))),
  );
};
