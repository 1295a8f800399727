/* Stands in for '@jest/globals', which the tests' helpers import and which throws outside Jest. */
function needsJest(): never {
  throw new Error('The benchmark cannot declare tests.');
}

export { needsJest as describe, needsJest as expect, needsJest as it };
