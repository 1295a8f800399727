// A thread of a job's process, so that it can act while the main thread is in synchronous code.
import { Socket } from 'node:net';
import { killGroup, LIFELINE_FD } from './job-channel.js';

const die = (): void => killGroup(process.pid);
new Socket({ fd: LIFELINE_FD, readable: true, writable: false }).on('error', die).on('close', die).resume();
