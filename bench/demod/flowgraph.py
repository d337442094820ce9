"""GNU Radio's side of the benchmark: flowgraph.py MODE INPUT.cu8 OFFSET OUTPUT.f32 stock|tuned

Takes 2.4 MS/s, writes floats at 48 kHz, and prints the milliseconds of CPU that the run took, without Python's start-up.
"""

import math
import sys
import time

from gnuradio import analog, blocks, filter, gr

INPUT_RATE = 2_400_000
MIDDLE_RATE = 240_000
AUDIO_RATE = 48_000
# With its stock buffers, GNU Radio spends most of its time switching threads.
TUNED_BUFFER_ITEMS = 1 << 18


def low_pass(rate: int, edge: float, length: int) -> list[float]:
    """firdes gives a Hamming design 53 / 22 taps for each time that the transition goes into the rate."""
    taps = filter.firdes.low_pass(1, rate, edge, 53 / 22 * rate / (length + 0.5))
    assert len(taps) == length
    return taps


def after_tuner(mode: str) -> list[gr.basic_block]:
    if mode == "wfm":
        return [
            analog.quadrature_demod_cf(MIDDLE_RATE / (2 * math.pi * 75_000)),
            filter.fir_filter_fff(5, low_pass(MIDDLE_RATE, 15_000, 97)),
            analog.fm_deemph(AUDIO_RATE, 50e-6),
        ]
    channel = filter.fir_filter_ccf(5, low_pass(MIDDLE_RATE, 6_000, 97))
    if mode == "nfm":
        return [channel, analog.quadrature_demod_cf(AUDIO_RATE / (2 * math.pi * 7_000))]
    if mode == "am":
        return [channel, analog.agc_cc(1e-3, 1), blocks.complex_to_mag(), blocks.add_const_ff(-1)]
    sideband = filter.firdes.complex_band_pass(1, AUDIO_RATE, 150, 2_850, 300)
    return [channel, filter.fft_filter_ccc(1, sideband), analog.agc_cc(1e-3, 0.5), blocks.complex_to_real()]


def demodulate(mode: str, input_path: str, offset: int, output_path: str, is_tuned: bool) -> float:
    chain = [
        blocks.file_source(gr.sizeof_char, input_path),
        # Adding 128 makes the bytes signed, for which there is a vectorised conversion.
        blocks.add_const_bb(128),
        blocks.interleaved_char_to_complex(False, 128),
        filter.freq_xlating_fir_filter_ccf(10, low_pass(INPUT_RATE, MIDDLE_RATE / 2, 45), offset, INPUT_RATE),
        *after_tuner(mode),
    ]
    if is_tuned:
        for block in chain:
            block.set_min_output_buffer(TUNED_BUFFER_ITEMS)
    graph = gr.top_block()
    graph.connect(*chain, blocks.file_sink(gr.sizeof_float, output_path))
    before = time.process_time()
    graph.run()
    return 1000 * (time.process_time() - before)


if __name__ == "__main__":
    print(demodulate(sys.argv[1], sys.argv[2], int(sys.argv[3]), sys.argv[4], sys.argv[5] == "tuned"))
