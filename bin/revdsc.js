#!/usr/bin/env node
// The package.json beside this file makes it CommonJS, which Node starts sooner.
// eslint-disable-next-line @typescript-eslint/no-require-imports
require('../dist/cli.cjs');
