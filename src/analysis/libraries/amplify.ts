// https://docs.amplify.aws/gen1/javascript/build-a-backend/auth/add-social-provider/
import { fileOf } from '../ast.js';
import { implicitTypesIn } from '../settings.js';
import type { Library } from './library.js';

export const amplify: Library = {
  name: 'Amplify',
  packages: /aws-amplify|aws_user_pools_id/,
  provider: 'cognito',
  advice: "set responseType: 'code' in aws-amplify 1.1.26 or later",
  selectionsIn: (file) => implicitTypesIn(file, 'responseType', ['redirectSignIn']),
  switchToPkce(app) {
    app.requireVersion({ 'aws-amplify': '1.1.26', '@aws-amplify/auth': '1.2.22' });
    for (const { config } of app.selections) {
      if (/aws-exports\.\w+$/.test(fileOf(config).path))
        app.decline('the Amplify CLI writes this file; choose the authorization code grant in `amplify update auth`');
      app.set(config, 'responseType', 'code');
    }
  },
};
