export default {
  testEnvironment: '<rootDir>/test/support/environment.js',
  globalSetup: '<rootDir>/test/support/run-folder.js',
  roots: ['<rootDir>/src', '<rootDir>/modules', '<rootDir>/migrations', '<rootDir>/test'],
  testMatch: ['**/*.spec.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  transform: { '\\.ts$': ['ts-jest', { useESM: true }] },
  // Most suites start real servers and browsers. The limit only ends a hang; it measures nothing.
  testTimeout: 180_000,
  // One more than CI's cores, since the fault suites spend much of their time waiting for leases.
  maxWorkers: 3,
  testSequencer: '<rootDir>/test/support/sequencer.js',
  workerIdleMemoryLimit: '1GB',
  // Freeing that much can take a worker longer than the default of half a second.
  workerGracefulExitTimeout: 10_000,
};
