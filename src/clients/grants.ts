/** The grants that the API documents, other than `TOKEN`. None of them ends with it. */
const LASTING_GRANTS = ['CODE', 'CLIENT-CREDENTIALS', 'SAML2-BEARER', 'PASSWORD'];

/** The API's name for a grant, which a list made by hand may give as the admin page does. */
export function grantNamed(written: string): string {
  const name = written.trim().toUpperCase();
  if (name.includes('IMPLICIT')) return 'TOKEN';
  if (/^CODE AUTHORI[SZ]ATION\b/.test(name)) return 'CODE';
  const lettersOf = (text: string): string => text.replace(/[ _-]/g, '');
  return LASTING_GRANTS.find((grant) => lettersOf(grant) === lettersOf(name)) ?? name;
}

export const isKnownGrant = (grant: string): boolean => grant === 'TOKEN' || LASTING_GRANTS.includes(grant);
