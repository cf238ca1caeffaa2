import type { Node } from '@babel/types';
import { withoutTests } from '../../src/analysis/app-files.js';
import { assignmentTo, membersNamed, placeOf, propertiesNamed, sourceOf, type Place } from '../../src/analysis/ast.js';
import type { Flow } from '../../src/analysis/flows.js';
import { stringsIn, valuesOf } from '../../src/analysis/sites/parameters.js';
import { isPlainHttp } from '../../src/analysis/sites/transport.js';
import { constantOf, textsOf } from '../../src/analysis/text.js';
import type { SourceFile } from '../../src/source/parse.js';
import { defineRule, type Detection } from '../rule.js';

const OAUTH_PATH = /\/(oauth2?|authori[sz]e|openid-connect|connect\/token)\b/i;
const ENDPOINT_NAME = /\/(oauth2?|v\d[.\d]*|auth|authori[sz]e|(access_)?token|openid-connect)\/?['"]?$/i;

const plain = (place: Place, what: string): Detection => ({
  place,
  message: `${what} uses plain HTTP, so codes and tokens can be read on the way.`,
  advice: 'Use HTTPS. Plain HTTP is safe on localhost only.',
});

function insecureLogins({ requests, sdkLogins }: Flow): Detection[] {
  const fromRequests = requests
    .filter((request) => request.values('redirect_uri').some(isPlainHttp))
    .map(
      (request) => (request.parameters('redirect_uri').find((uri) => valuesOf(uri).some(isPlainHttp)) ?? request).place,
    );
  const fromSdk = sdkLogins.flatMap(({ redirectUri }) =>
    redirectUri && textsOf(redirectUri).some(isPlainHttp) ? placeOf(redirectUri) : [],
  );
  // An endpoint that is written out in one string is reported there.
  const assembled = requests.filter(
    ({ endpoints, file }) => endpoints.some(isPlainHttp) && !plainEndpointsIn(file).length,
  );
  return [
    ...[...fromRequests, ...fromSdk].map((place) => plain(place, 'The redirect URI')),
    ...assembled.map(({ place }) => plain(place, 'This OAuth endpoint')),
  ];
}

function plainEndpointsIn(file: SourceFile): Node[] {
  return (file.text.includes('http://') ? stringsIn(file) : []).filter((node) => {
    const url = sourceOf(node).slice(0, 300).split('?')[0]!;
    return isPlainHttp(url) && OAUTH_PATH.test(url) && ENDPOINT_NAME.test(url);
  });
}

function uncheckedCertificatesIn(file: SourceFile): Node[] {
  if (!/grant_type|\/oauth/.test(file.text)) return [];
  const options = ['rejectUnauthorized', 'strictSSL']
    .flatMap((name) => propertiesNamed(file, name))
    .filter((node) => node.type === 'ObjectProperty' && constantOf(node.value) === 'false');
  const variables = membersNamed(file, 'NODE_TLS_REJECT_UNAUTHORIZED').filter(
    (member) => constantOf(assignmentTo(member)?.right) === '0',
  );
  return [...options, ...variables];
}

const detectIn = (file: SourceFile): Detection[] => [
  ...plainEndpointsIn(file).map((node) => plain(placeOf(node), 'This OAuth endpoint')),
  ...uncheckedCertificatesIn(file).map((node) => ({
    place: placeOf(node),
    message: 'Certificate checks are switched off in code that calls an OAuth endpoint.',
    advice: 'Trust the right certificate authority instead.',
  })),
];

export const insecureTransport = defineRule({
  id: 'insecure-transport',
  title: 'OAuth without checked HTTPS',
  severity: 'error',
  items: [6],
  detect: ({ files, flows }) => [...withoutTests(files).flatMap(detectIn), ...flows.flatMap(insecureLogins)],
  evidence({ flows }) {
    const own = flows.filter(({ siteFiles }) => withoutTests(siteFiles).length);
    // The Genesys SDKs always use HTTPS.
    const sdkLogin = own.flatMap(({ sdkLogins }) => sdkLogins)[0];
    const request = own
      .flatMap(({ requests }) => requests)
      .find(({ endpoints }) => endpoints.some((endpoint) => endpoint.startsWith('https://')));
    const place = request?.place ?? (sdkLogin && placeOf(sdkLogin.node));
    return place ? { 6: place } : {};
  },
});
