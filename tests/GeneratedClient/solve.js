// Uses the client that openapi-typescript generates, unedited, against the service at the given address.
// The type checker covers this file, so it also shows that the generated types fit real use.
import assert from 'node:assert/strict';
import createClient from 'openapi-fetch';

/** @type {import('openapi-fetch').Client<import('../../artifacts/openapi.js').paths>} */
const client = createClient({ baseUrl: process.argv[2] });

const solved = await client.POST('/api/v1/matchings', {
  body: {
    teams: [
      { id: 'north', quota: 1, preferences: [['ana', 'ben']] },
      { id: 7, quota: 1 },
    ],
    participants: [
      { id: 'ana', preferences: [['north', 7]] },
      { id: 'ben', preferences: ['north', [7, null]] },
    ],
    options: { mechanism: 'two-sided-fair', explain: ['ben'] },
  },
});
assert.deepEqual(
  solved.data?.assignments.map(({ team }) => team),
  ['7', 'north'],
);
assert.equal(solved.data?.certificate.properties.paretoOptimal?.holds, true);
assert.equal(solved.data?.teams[0].cutoff?.order, 2);

const byPolicy = await client.POST('/api/v1/matchings', {
  body: {
    teams: [{ id: 'north', quota: 1, location: { x: 0, y: 0 } }],
    participants: [{ id: 'ana', location: { x: 3, y: 4 }, facts: { age: 4.5, sibling: ['north'] } }],
    options: { criteria: [{ first: [['sibling', { fact: 'age', atLeast: 4 }]] }, { lowest: 'distance' }] },
  },
});
assert.equal(byPolicy.data?.teams[0].lastAdmitted?.[1].value, 5);

const timetables = await client.POST('/api/v1/verifications', {
  body: {
    teams: [
      { id: 'am', quota: 1, subject: 'clay', times: ['morning'] },
      { id: 'pm', quota: 1, subject: 'clay' },
    ],
    participants: [{ id: 'ana', preferences: ['clay'], places: 2, pinned: ['am'] }],
    allocation: { ana: ['am', 'pm'] },
  },
});
assert.equal(timetables.data?.certificate.properties.timetablesValid?.witnesses[0].pick, 2);

const refused = await client.POST('/api/v1/matchings', {
  body: { teams: [{ id: 'north' }], participants: [{ id: 'ana', preferences: ['nrth'] }] },
});
assert.equal(refused.error?.status, 400);
assert.match(refused.error?.errors?.['participants[0].preferences[0]'][0] ?? '', /Did you mean 'north'/);

// @ts-expect-error The types know the request's fields, and would have caught this before the server does.
const misnamed = await client.POST('/api/v1/matchings', { body: { teams: [{ name: 'north' }], participants: [{ id: 'ana' }] } });
assert.equal(misnamed.error?.totalErrors, 1);

console.log('The generated client solved an instance with ties and read a validation error.');
