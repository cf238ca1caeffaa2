// Logins as integrators write them, outside what is parsed. Each sample is a file name and its text.
const SDK =
  '<script src="https://sdk-cdn.mypurecloud.com/javascript/latest/purecloud-platform-client-v2.min.js"></script>';
const CALL = "require('platformClient').ApiClient.instance.loginImplicitGrant(clientId, location.origin);";
const HOST = 'https://login.mypurecloud.ie/oauth/authorize';
const LINK = `${HOST}?client_id=abc&response_type=token&redirect_uri=https://crm.example.com/`;
const PAGE = `<html>${SDK}\n<script>\n${CALL}\n</script></html>`;
const escaped = (text) =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll("'", '&apos;');
const indented = (text, depth) => text.replace(/^/gm, ' '.repeat(depth));

export const LOGINS = [
  ['app.js', 'location.href = new SDK({ clientId }).loginUrl({ implicit: true });'],
  ['cti.resource', `location.replace(host + "?response_type=token" + "&client_id=" + id);`],
  ['cti.xml', `<button onclick="if (ready) client.loginImplicitGrant(id, uri)">Sign in</button>`],
  ['app.js', `client['login' + 'ImplicitGrant'](id, uri);`],
  ['app.js', `export const signIn = withRetries(sdk.loginImplicitGrant);`],
  ['app.js', `form.action = '${HOST}';\nfield.name = 'response_type';\nfield.value = 'token';`],
  ['login.vm', `#set($url = "${LINK}")`],
  ['app.rb', 'client.implicit.authorize_url(redirect_uri: uri)'],
  ['install', `#!/bin/sh\nopen "${LINK}"`],
  ['a.labels', '<labels><fullName>GC_Response_Type</fullName><language>en</language><value>token</value></labels>'],
  ['gc.json', JSON.stringify({ type: 'oauth2', oauth2: [{ value: 'implicit', key: 'grant_type' }] })],
  [
    'Phone.page',
    `<apex:page><apex:outputLink value="${HOST}?client_id={!cid}&response_type=token">Go</apex:outputLink></apex:page>`,
  ],
  [
    'Phone.page',
    `<apex:page><apex:outputLink value="${HOST}"><apex:param name="response_type" value="token"/></apex:outputLink></apex:page>`,
  ],
  [
    'Login.cls',
    `PageReference page = new PageReference('${HOST}');\npage.getParameters().put('response_type', 'token');`,
  ],
  [
    'aura/Cti/Cti.app',
    `<aura:application><iframe src="{!'${HOST}?response_type=token&amp;client_id=' + v.id}"/></aura:application>`,
  ],
  ['staticresources/cti.resource', `var clientId = 'abc';\n${CALL}`],
  [
    'sp_widget_1.xml',
    `<?xml version="1.0"?><record_update><client_script>${escaped(`function() { ${CALL} }`)}</client_script></record_update>`,
  ],
  ['sys_remote_update_set.xml', `<unload><payload>${escaped(`<html><![CDATA[${PAGE}]]></html>`)}</payload></unload>`],
  ['WebResources/new_widget', PAGE.replaceAll('\n', '')],
  ['WebResources/new_script', `function onLoad() {\n  ${CALL}\n}`],
  ['Legacy.asp', `<% Response.Redirect "${HOST}?client_id=" & cid & "&response_type=token" %>`],
  ['Old.shtml', `<script language="javascript"><!--\n${CALL}\n//--></script>`],
  ['login.cfm', `<cflocation url="${HOST}?client_id=#cid#&response_type=token">`],
  [
    'Login.razor',
    `@page "/login"\n<p>Wait</p>\n@code { void Go() => Nav.NavigateTo($"${HOST}?client_id={Id}&response_type=token"); }`,
  ],
  [
    'Login.razor',
    `@inject IJSRuntime JS\n@code { Task Go() => JS.InvokeVoidAsync("gc.client.loginImplicitGrant", Id, Uri); }`,
  ],
  [
    'Login.razor',
    `@code { var query = new Dictionary<string, string> { ["client_id"] = Id, ["response_type"] = "token" }; }`,
  ],
  ['index.astro', `---\nconst url = \`${HOST}?client_id=\${id}&response_type=token\`;\n---\n<a href={url}>Sign in</a>`],
  [
    'Code.gs',
    `function link() { return Utilities.formatString('${HOST}?client_id=%s&response_type=%s', id, 'token'); }`,
  ],
  ['Code.gs', `OAuth2.createService('gc').setClientId(id).setParam('response_type', 'token');`],
  [
    'auth.dart',
    `final url = Uri.https('login.mypurecloud.com', '/oauth/authorize', {'response_type': 'token', 'client_id': id});`,
  ],
  ['auth.dart', `client.callMethod('loginImplicitGrant', [clientId, redirectUri]);`],
  ['auth.dart', `final token = Uri.splitQueryString(Uri.parse(result).fragment)['access_token'];`],
  ['sessions_controller.rb', `redirect_to "${HOST}?" + { client_id: id, response_type: :token }.to_query`],
  ['sessions_controller.rb', `KIND = 'token'.freeze\nredirect_to "${HOST}?client_id=#{id}&response_type=#{KIND}"`],
  ['app.rb', `query = URI.encode_www_form(:client_id => id, :response_type => 'token')`],
  ['app.rb', `get '/' do\n  <<~HTML\n${indented(PAGE, 4)}\n  HTML\nend`],
  ['Get-Token.ps1', `$url = "${HOST}?client_id=$ClientId&response_type=token"\nStart-Process $url`],
  ['Get-Token.ps1', `$query = @{\n  client_id = $ClientId\n  response_type = 'token'\n}`],
  ['Get-Token.psm1', `$Kind = "token"\n$url = "${HOST}?response_type={0}&client_id={1}" -f $Kind, $Id`],
  ['login', `#!/bin/sh\necho "Open ${LINK} in a browser"`],
  ['login.sh', `curl -G ${HOST} -d client_id=$ID -d response_type=token`],
  ['login.cmd', `start "" "${LINK}"`],
  ['Module1.vb', `Const ResponseType As String = "token"`],
  ['Auth.groovy', `def url = new URIBuilder(host).addParameter("response_type", "token")`],
  ['main.rs', `let query = [("client_id", id), ("response_type", "token")];`],
  ['app.coffee', 'client.loginImplicitGrant clientId, redirectUri'],
  [
    'web.config',
    `<configuration><appSettings><add key="Genesys:ResponseType" value="token" /></appSettings></configuration>`,
  ],
  ['web.config', `<rule name="login"><action type="Redirect" url="${escaped(LINK)}" /></rule>`],
  ['App.config', `<setting name="ResponseType" serializeAs="String">\n  <value>token</value>\n</setting>`],
  ['Info.plist', '<dict><key>response_type</key>\n<string>token</string></dict>'],
  ['auth.xml', '<oauth><responseType>token</responseType></oauth>'],
  ['app.toml', '[genesys]\nresponse_type = "token"'],
  ['nginx.conf', `location /login { rewrite ^ ${LINK} redirect; }`],
  ['_redirects', `/* /index.html 200\n/login ${LINK} 302`],
  ['app.js.tpl', `const clientId = '\${client_id}';\n${CALL}`],
  ['auth.js.in', `location.href = '@HOST@/oauth/authorize?' + $.param({ client_id: '@ID@', response_type: 'token' });`],
  ['widget.html.txt', PAGE],
  ['index.md', `---\nlayout: page\n---\n# Wallboard\n\n<script>\n${CALL}\n</script>`],
  ['index.html', `<script type="text/x-template" id="login"><a href="${LINK}">Sign in</a></script>`],
  ['index.html', `<script type="text/plain" data-consent="needed">${CALL}</script>`],
  ['index.html', `<iframe srcdoc="${escaped(`<script>${CALL}</script>`)}"></iframe>`],
  ['index.html', `<a th:href="@{${HOST}(client_id=\${id},response_type=token)}">Sign in</a>`],
  [
    'index.html',
    `{% set query = {'client_id': id, 'response_type': 'token'} %}\n<a href="${HOST}?{{ query|urlencode }}">Go</a>`,
  ],
  ['index.html', `<gc-login client-id="abc" response-type="token"></gc-login>`],
  ['login.jsp', `<c:url var="go" value="${HOST}"><c:param name="response_type" value="token"/></c:url>`],
  ['login.jsp', `<% response.sendRedirect("${HOST}?client_id=" + id + "&response_type=token"); %>`],
  ['login.erb', `<%= link_to 'Sign in', "${HOST}?#{{ client_id: id, response_type: 'token' }.to_query}" %>`],
  ['login.erb', `<%= form_tag host, method: :get do %><%= hidden_field_tag :response_type, 'token' %><% end %>`],
  ['Login.cshtml', `<form action="${HOST}"><div>@Html.Hidden("response_type", "token")</div></form>`],
  ['Login.ftl', `<form action="${HOST}"><input type="hidden" value="token" name="response_type"></form>`],
  ['page.ts', `export const page = '<script>client.loginImplicitGrant("' + id + '", location.href)</script>';`],
  ['lambda.js', `exports.handler = async () => ({ body: ${JSON.stringify(PAGE)} });`],
  ['main.js', `view.executeJavaScript(\`new URLSearchParams(location.hash.slice(1)).get('access_token')\`);`],
  ['auth.js', `const { loginImplicitGrant: signIn } = client;\nsignIn.call(client, id, uri);`],
  ['auth.js', `import { Auth } from 'acme-auth';\nnew Auth({ clientId: 'abc', responseType: 'token' }).signIn();`],
  ['auth.js', `import { Auth } from 'acme-auth';\nnew Auth({ clientId: 'abc', grantType: 'implicit' }).signIn();`],
  ['Page.java', `String page = "<script>\\n" +\n  "client.loginImplicitGrant(\\"abc\\", location.href);\\n</script>";`],
  ['stack.yaml', `Resources:\n  Page:\n    Properties:\n      Body: |\n${indented(PAGE, 8)}`],
  ['configmap.yaml', `data:\n  index.html: |\n${indented(PAGE, 4)}`],
  ['flows.json', JSON.stringify([{ type: 'template', template: PAGE }])],
  ['main.tf', `resource "aws_s3_object" "page" {\n  content = <<-EOT\n${PAGE}\n  EOT\n}`],
  ['seed.sql', `INSERT INTO settings VALUES ('login_url', '${LINK}');`],
  [
    'gc.json',
    JSON.stringify({
      info: { _postman_id: '1' },
      item: [{ request: { url: { query: [{ key: 'response_type', value: 'token' }] } } }],
    }),
  ],
  [
    'gc.postman_collection.json',
    JSON.stringify({ auth: { type: 'oauth2', oauth2: [{ key: 'grant_type', value: 'implicit' }] } }, null, 2),
  ],
  [
    'insomnia.json',
    JSON.stringify({ __export_format: 4, resources: [{ authentication: { type: 'oauth2', grantType: 'implicit' } }] }),
  ],
  ['me.bru', `auth:oauth2 {\n  grant_type: implicit\n  client_id: abc\n}`],
  [
    'openapi.yaml',
    `openapi: 3.0.0\ncomponents:\n  securitySchemes:\n    gc:\n      flows:\n        implicit:\n          authorizationUrl: ${HOST}`,
  ],
  [
    'swagger.json',
    JSON.stringify({ swagger: '2.0', securityDefinitions: { gc: { flow: 'implicit', authorizationUrl: HOST } } }),
  ],
  [
    'Startup.cs',
    `Flows = new OpenApiOAuthFlows { Implicit = new OpenApiOAuthFlow { AuthorizationUrl = new Uri("${HOST}") } }`,
  ],
  ['create-client.sh', `gc oauth clients create <<EOF\n{ "name": "Wallboard", "authorizedGrantType": "TOKEN" }\nEOF`],
  ['vendor/acme/login.php', `<?php header('Location: ${LINK}');`],
];

export const LOOK_ALIKES = [
  ['Auth.java', 'throw new IllegalArgumentException(\n  "response_type=token");'],
  ['Auth.cs', 'const string Ended = "The implicit grant (response_type=token) has ended.";'],
  ['server.py', 'client_id = request.args["client_id"]\nresponse_type = request.args.get("response_type")'],
  ['rules.yml', '- pattern: $C.loginImplicitGrant(...)\n- run: grep -r "response_type=token" src'],
  ['form.html', '<input placeholder="https://app/#access_token=..."><script>route(location.hash)</script>'],
  ['types.ts', `interface Options { clientId: string; responseType: 'token' }`],
  ['MIGRATING', `We replaced\n\n    ${CALL}`],
  [
    'okta.js',
    `import { OktaAuth } from '@okta/okta-auth-js';\nnew OktaAuth({ issuer, clientId, pkce: true, responseType: ['id_token', 'token'] });`,
  ],
  [
    'README.md',
    `Call \`client.loginImplicitGrant(id, uri)\`.\n\n\`\`\`html\n${PAGE}\n\`\`\`\n\n${indented(PAGE, 4)}\n\n${LINK}`,
  ],
  ['NOTES', `${CALL}\n${LINK}`],
  ['todo.txt', `${CALL}\n${LINK}`],
  ['app-64be1fd2.map', JSON.stringify({ version: 3, sourcesContent: [CALL] })],
  ['app.js.map', JSON.stringify({ version: 3, sourcesContent: [CALL] })],
  ['traffic.har', JSON.stringify({ log: { url: LINK } })],
  ['access.log', `GET ${LINK} 302`],
  ['Gemfile.lock', `remote: ${LINK}`],
  ['audit.json', JSON.stringify({ findings: [{ ruleId: 'implicit-sdk-login', frame: { lines: [CALL] } }] })],
  [
    'help.html',
    `<p>We no longer call <code>client.loginImplicitGrant(id, uri)</code>.</p><pre>\n${escaped(PAGE)}\n${LINK}</pre>`,
  ],
  ['help.html', `<ul><li>response_type=token</li><li><b>Old:</b> client.loginImplicitGrant(id, uri)</li></ul>`],
  ['old.html', `<!--\n${PAGE}\n-->`],
  ['Help.jsx', `export const Help = () => <p>client.loginImplicitGrant(id, uri)</p>;`],
  ['docs.js', `const snippet = \`${CALL}\`;`],
  ['Phone.resource', `<script>\n// ${CALL}\nstart();/* ${LINK}\n${CALL} */\n</script>`],
  ['Login.razor', `@page "/"\n@* <a href="${LINK}">Old</a> *@`],
  ['login.jsp', `<%-- <a href="${LINK}">Old</a> --%>`],
  ['login.twig', `{# <a href="${LINK}">Old</a> #}`],
  ['app.rb', `# ${LINK}\n#redirect_to "${LINK}"\nstart # was ${LINK}\n=begin\n${LINK}\n=end`],
  ['app.rb', `raise ArgumentError, "response_type=token is not supported" if params[:response_type] == 'token'`],
  ['Get-Token.ps1', `<#\n.NOTES\n${LINK}\n#>\nWrite-Warning "Do not use response_type=token"`],
  ['Module1.vb', `' Process.Start("${LINK}")`],
  [
    'web.config',
    `<configuration><!-- <add key="ResponseType" value="token" /> --><add key="ResponseType" value="code" /></configuration>`,
  ],
  ['app.js', `throw new Error('response_type=token is no longer supported');`],
  ['app.js', `console.error('client.loginImplicitGrant(id, uri) failed');\nconsole.log('loginImplicitGrant', reply);`],
  ['app.js', `const message = 'Replace client.loginImplicitGrant(id, uri) with PKCE';`],
  [
    'app.ts',
    `interface Options { clientId: string; responseType: 'token' | 'code'; flow: 'implicit' | 'standard'; response_type: string }`,
  ],
  ['server.js', `res.send(\`<script>\n// ${CALL}\n</script>\`);`],
  ['auth.dart', `if (responseType == 'token') throw UnsupportedError('response_type=token');`],
  ['Auth.scala', `implicit val clientId: String = "abc"`],
  [
    'steps.yml',
    `- title: Sign in\n  content: |\n    Call \`client.loginImplicitGrant(id, uri)\` first, or send response_type=token.`,
  ],
  ['locales/en.json', JSON.stringify({ hint: 'response_type=token' })],
  [
    'discovery.json',
    JSON.stringify({
      authorization_endpoint: HOST,
      grant_types_supported: ['implicit'],
      response_types_supported: ['token'],
    }),
  ],
  [
    'swagger.json',
    JSON.stringify({
      swagger: '2.0',
      info: { title: 'PureCloud Platform API' },
      securityDefinitions: { gc: { flow: 'implicit', authorizationUrl: HOST } },
    }),
  ],
  ['auth_spec.rb', `expect(response).to redirect_to("${LINK}")`],
  ['slack.rb', `json(response_type: 'ephemeral', text: token)`],
  ['vendor/league/oauth/Grant.php', `<?php $query = ['client_id' => $id, 'response_type' => 'token'];`],
];

export const UNKNOWN_TYPES = [
  ['app.js', `location.href = \`${HOST}?client_id=abc&response_type=\${window.settings.kind}\`;`],
  [
    'app.js',
    `const { kind } = await (await fetch('/settings')).json();\nlocation.assign('${HOST}?' + new URLSearchParams({ client_id: 'abc', response_type: kind }));`,
  ],
  [
    'app.js',
    `const url = new URL('${HOST}?client_id=abc');\nurl.searchParams.set('response_type', process.env.KIND);\nlocation.assign(url);`,
  ],
  [
    'app.js',
    `const { response_type } = window.settings;\nlocation.assign('${HOST}?' + new URLSearchParams({ client_id: 'abc', response_type }));`,
  ],
  ['index.html', `<a href="${HOST}?client_id=abc&response_type={{ kind }}">Sign in</a>`],
  [
    'index.html',
    `<form action="${HOST}"><input name="client_id" value="abc"><input name="response_type" value="<%= kind %>"></form>`,
  ],
  ['app.rb', `redirect_to "${HOST}?client_id=#{id}&response_type=#{ENV['KIND']}"`],
  ['Login.cs', `var url = "${HOST}?client_id=" + id + "&response_type=" + Settings.Get("kind");`],
];
