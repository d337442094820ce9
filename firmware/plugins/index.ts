/**
 * What a plugin is, and what it may do with the radio.
 * @module plugin
 */
export type { SampleFormat } from '../../dsp/samples/formats.ts';
export type { Switch } from '../../hal/board.ts';
export * from './api.ts';
