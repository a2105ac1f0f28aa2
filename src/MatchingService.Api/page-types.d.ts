// The page's JSDoc names the API's own schemas, so a change on the server that breaks the page fails the type check.
type Schemas = import('../../artifacts/openapi.js').components['schemas'];
type Api<Name extends keyof Schemas> = Schemas[Name];
type Allocation = Api<'VerificationRequest'>['allocation'];
