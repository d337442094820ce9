import { KEYS } from '../../hal/board.ts';
import { sentences, shown } from '../language/text.ts';
import { focusOf, type Page, topPage } from '../pages/page.ts';
import { mapped } from '../sequence.ts';
import type { RadioState } from '../state.ts';
import { placeText } from '../tape/state.ts';
import { presentText, tickerOf } from '../text/page.ts';
import { timeText } from '../time/time.ts';
import { meterFraction, strength } from '../tuning/meter.ts';
import { bandName, modeName, stationName } from '../tuning/station.ts';
import { stepHz } from '../tuning/steps.ts';
import type { Announcement } from '../voice/announcement.ts';
import type { Skyline } from './skyline.ts';
import type { DialView, View } from './view.ts';

/** The view of a state: its innermost page, or the dial. */
export function present(state: RadioState, skyline: Skyline): View {
  if (state.isAsleep) return { kind: 'message', text: shown(timeText(state)), hint: state.words.time.wakeHint };
  const page = topPage(state);
  return page ? presentPage(state, page) : presentDial(state, skyline);
}

export function presentAnnouncement({ label, text, detail, fraction }: Announcement): View {
  if (label === undefined) return { kind: 'message', text: shown(sentences(text, detail)) };
  return { kind: 'value', title: shown(label), value: shown(text), fraction };
}

function presentPage(state: RadioState, page: Page): View {
  const { pages } = state.words;
  switch (page.kind) {
    case 'list':
      return {
        kind: 'list',
        title: shown(page.title),
        rows: mapped(page.items, ({ label, value, isCurrent }) => ({
          label: shown(label),
          value: shown(value?.(state) ?? '') || undefined,
          isCurrent,
        })),
        selectedIndex: page.index,
      };
    case 'value':
      return {
        kind: 'value',
        title: shown(page.title),
        value: shown(page.value(state)),
        fraction: page.fraction(state),
      };
    case 'entry': {
      const key = shown(pages.key(KEYS[page.index] ?? 'enter'));
      return { kind: 'value', title: `${shown(pages.entryTitle)} [${key}]`, value: `${page.digits}_` };
    }
    case 'name':
      return { kind: 'value', title: `${shown(page.title)} [${shown(focusOf(page, state))}]`, value: `${page.name}_` };
    case 'text':
      return presentText(state, page);
    case 'question':
      return { kind: 'message', text: shown(page.text), hint: shown(pages.answerHint) };
    case 'describe':
    case 'busy':
      return { kind: 'message', text: shown(page.text) };
  }
}

function presentDial(state: RadioState, skyline: Skyline): DialView {
  const { words, tuning, link, meterDb, server } = state;
  const isPlaying = link.state === 'playing';
  const name = stationName(state) ?? bandName(state) ?? server.name;
  const trouble = link.state === 'lost' ? words.link.faults[link.fault] : words.link.connecting;
  const place = placeText(state);
  const liveCaption = isPlaying ? name : state.queue ? words.link.queued(state.queue.position) : trouble;
  return {
    kind: 'dial',
    frequencyHz: state.facts || state.wish.frequencyHz !== undefined ? tuning.frequencyHz : undefined,
    stepHz: stepHz(state),
    mode: shown(modeName(state, tuning.mode)),
    step: shown(words.width(stepHz(state))),
    caption: shown(place ?? liveCaption),
    ticker: isPlaying && !place ? tickerOf(state) : undefined,
    link: link.state,
    muted: state.isMuted,
    locked: state.isLocked,
    recording: state.tape.take !== undefined,
    behind: place !== undefined,
    meter:
      meterDb === undefined
        ? undefined
        : {
            text: shown(strength(state, meterDb)),
            fraction: meterFraction(state, meterDb),
            squelchFraction: tuning.squelchDb === null ? undefined : meterFraction(state, tuning.squelchDb),
          },
    spectrum: isPlaying ? skyline.view(tuning.frequencyHz) : undefined,
  };
}
