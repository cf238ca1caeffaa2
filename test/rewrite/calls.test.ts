import { expect, it } from 'vitest';
import { pageWith } from '../support/changes.js';
import { fixed } from '../support/project.js';

it("moves a chained call's arguments left with it, but not the text of a string", async () => {
  const { texts } = await fixed(
    pageWith(`function signIn() {
  client
    .loginImplicitGrant(
      id,
      uri,
      {
        state: \`a
    b\`,
      },
    )
    .then(start);
}`),
  );
  expect(texts['app.js']).toBe(`function signIn() {
  loginWithPkce(
    client,
    id,
    uri,
    {
      state: \`a
    b\`,
    },
  )
    .then(start);
}
`);
});
