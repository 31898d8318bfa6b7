// Fourier transforms, on FFTW in single precision. Link the CMake target Wellenwerk::fft.
#pragma once

#include <fftw3.h>

#include <complex>
#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <new>

namespace wellenwerk::dsp {

using Complex = std::complex<float>;

/// Every array that a transform reads or writes starts at a multiple of so many bytes.
inline constexpr std::size_t kFftAlignment = 32;

/// Zeros, aligned for transforms, for work off the audio thread.
template <class T>
class FftArray {
public:
    explicit FftArray(int size) : data_(static_cast<T*>(::operator new(sizeof(T) * size, kAlignment))) {
        std::uninitialized_fill_n(data_.get(), size, T{});
    }
    T* data() const noexcept { return data_.get(); }
    T& operator[](int i) const noexcept { return data_.get()[i]; }

private:
    static constexpr std::align_val_t kAlignment{kFftAlignment};
    struct Free {
        void operator()(T* data) const noexcept { ::operator delete(data, kAlignment); }
    };
    std::unique_ptr<T, Free> data_;
};

/// FFTW's planner is not thread-safe: hold this to make or destroy any plan.
inline std::mutex& fftPlannerMutex() {
    static std::mutex mutex;
    return mutex;
}

/// A handle on the plans for one size. Any number of threads may transform with it at once.
class RealFft {
public:
    constexpr RealFft() = default;

    /// Locks and allocates, so a processor calls it in `prepare()`. Plans last until the binary is unloaded.
    /// They are estimated, never timed, so that every run gives the same samples.
    static RealFft plan(int size) {
        const std::lock_guard lock(fftPlannerMutex());
        static std::map<int, RealFft> plans;
        RealFft& fft = plans[size];
        if (fft.size_ == size) return fft;
        const FftArray<float> samples(size);
        const FftArray<Complex> bins(size / 2 + 1);
        fft.forward_ = fftwf_plan_dft_r2c_1d(size, samples.data(), raw(bins.data()), FFTW_ESTIMATE);
        fft.inverse_ = fftwf_plan_dft_c2r_1d(size, raw(bins.data()), samples.data(), FFTW_ESTIMATE);
        fft.size_ = size;
        return fft;
    }

    int size() const noexcept { return size_; }
    int bins() const noexcept { return size_ / 2 + 1; }

    /// The two arrays must not overlap. Only powers of two are sure not to allocate.
    void forward(const float* samples, Complex* spectrum) const noexcept {
        fftwf_execute_dft_r2c(forward_, const_cast<float*>(samples), raw(spectrum));
    }
    /// Spoils `spectrum`. There and back multiplies by `size()`.
    void inverse(Complex* spectrum, float* samples) const noexcept {
        fftwf_execute_dft_c2r(inverse_, raw(spectrum), samples);
    }

private:
    static fftwf_complex* raw(Complex* bins) noexcept { return reinterpret_cast<fftwf_complex*>(bins); }

    int size_ = 0;
    fftwf_plan forward_ = nullptr;
    fftwf_plan inverse_ = nullptr;
};

/// Four forward complex transforms at once: element n of line j lies at 4 · n + j.
class InterleavedFft {
public:
    static constexpr int kLines = 4;

    constexpr InterleavedFft() = default;

    /// Locks and allocates, like `RealFft::plan`. `size` is a power of two.
    static InterleavedFft plan(int size) {
        const std::lock_guard lock(fftPlannerMutex());
        static std::map<int, InterleavedFft> plans;
        InterleavedFft& fft = plans[size];
        if (fft.plan_) return fft;
        const FftArray<float> from(2 * kLines * size), to(2 * kLines * size);
        fft.plan_ =
            fftwf_plan_many_dft(1, &size, kLines, raw(from.data()), nullptr, kLines, 1, raw(to.data()),
                                nullptr, kLines, 1, FFTW_FORWARD, FFTW_ESTIMATE | FFTW_NO_BUFFERING);
        return fft;
    }

    /// Real and imaginary parts alternate. The two arrays must not overlap.
    void forward(float* from, float* to) const noexcept { fftwf_execute_dft(plan_, raw(from), raw(to)); }

private:
    static fftwf_complex* raw(float* parts) noexcept { return reinterpret_cast<fftwf_complex*>(parts); }

    fftwf_plan plan_ = nullptr;
};

/// The least power of two that holds `count`.
constexpr int fftSizeFor(int count) noexcept {
    int size = 2;
    while (size < count) size *= 2;
    return size;
}

}  // namespace wellenwerk::dsp
