export { prepareDataFolder, probeFolder, RESTORE_MARKER } from './data-folder.js';
export { Settings, settingsSchema, stagingJournal } from './settings.js';
