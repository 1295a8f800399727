import { fileURLToPath } from 'node:url';

// This file runs from dist/modules/web, in a checkout and in an installed package alike.
export const VIEWS_DIR = fileURLToPath(new URL('../../../views', import.meta.url));
export const ASSETS_DIR = fileURLToPath(new URL('../../assets', import.meta.url));
