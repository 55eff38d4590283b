"""SplitMix64 (Steele, Lea and Flood 2014): cheap to restart, so each child has its own stream."""

import cython


class RandomStream:
    def restart(self, seed: cython.ulonglong, stream: cython.ulonglong) -> cython.void:
        self.state = seed
        self.state = self.bits() + stream
        self.state = self.bits()

    def bits(self) -> cython.ulonglong:
        step: cython.ulonglong = 0x9E3779B97F4A7C15
        first_factor: cython.ulonglong = 0xBF58476D1CE4E5B9
        second_factor: cython.ulonglong = 0x94D049BB133111EB
        self.state += step
        mixed: cython.ulonglong = self.state
        mixed = (mixed ^ (mixed >> 30)) * first_factor
        mixed = (mixed ^ (mixed >> 27)) * second_factor
        return mixed ^ (mixed >> 31)

    def below(self, limit: cython.int) -> cython.int:
        return ((self.bits() >> 32) * limit) >> 32

    def fraction(self) -> cython.double:
        return (self.bits() >> 11) / 9007199254740992.0
