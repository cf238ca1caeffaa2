/** The fields of a Genesys Cloud OAuth client that are safe to show. */
export interface OAuthClient {
  id: string;
  name: string;
  /** `TOKEN` is the implicit grant, and `CODE` allows PKCE. Empty where the list does not say. */
  grant: string;
  /** `active`, `disabled` or `inactive`. */
  state: string;
  redirectUris: string[];
  scopes?: string[];
  /** How long its tokens last. */
  tokenSeconds?: number;
  /** The client whose place its description says that it takes. */
  twinOf?: string;
}

/** A place that names a client's id. */
export interface ClientUse {
  repository: string;
  files: string[];
  /**
   * `login`: a login passes the id. `setting`: a file holds it, beside a login whose id is set elsewhere.
   * `framework`: it is in or beside the settings of the Embeddable Framework.
   */
  foundIn: 'login' | 'setting' | 'framework' | 'text';
  /** The grant that the login asks for. Absent for `framework` and `text`, which have no login to look at. */
  grant?: 'implicit' | 'code';
}

export type ClientStatus =
  | 'client-not-switched'
  | 'code-not-migrated'
  | 'grant-unknown'
  | 'no-code-found'
  | 'embeddable-framework'
  | 'to-migrate'
  | 'not-searched'
  | 'replaced';

/** The PKCE client that takes the place of an implicit one. */
export interface Twin {
  id: string;
  name: string;
  /** What keeps it from serving the same app. Its id is handed on only once this is empty. */
  faults: string[];
}

/** What `--new-clients` wrote for a client that has no twin yet. */
export interface TwinFiles {
  request: string;
  terraform: string;
  /** Creates the twin. */
  command: string;
  notes: string[];
}

export interface MatchedClient extends OAuthClient {
  status: ClientStatus;
  uses: ClientUse[];
  twin?: Twin;
  newClient?: TwinFiles;
}

export interface ClientsReport {
  version: 1;
  /** How many clients the organisation has, of any grant. */
  total: number;
  /** The clients that need work, most urgent first. */
  clients: MatchedClient[];
  /** Each twin's id by its implicit client's, as `fix` and `pr` take them. */
  clientIds: Record<string, string>;
  /** Where `--new-clients` wrote that mapping. */
  clientIdsFile?: string;
  /** The repositories that were searched. */
  searched: string[];
  failures: { name: string; reason: string }[];
}
