"""Lines to add to a plain pulsar, to find how tempo2 and PINT read each key. See trips.py.

A key with no value removes its line. Semicolons stand for line ends.
"""

REPEATED = ("JUMP", "DMOFF")  # keys whose lines add up

ECCENTRIC = "PB 12.327; A1 9.23; T0 55002.7; OM 276.47; ECC 0.092"
CIRCULAR = "PB 1.5334; A1 1.898; TASC 55000.6; EPS1 2e-6; EPS2 -1e-6"
ECLIPTIC = "RAJ; DECJ; PMRA; PMDEC; ELONG 186.3; ELAT -13.8; PMELONG 14; PMELAT -7"
SHAPIRO = "M2 0.3; SINI 0.9"
NODES = "KIN 71; KOM 41; M2 0.3"

PULSAR = [
    "",
    "DILATEFREQ Y; DM 300",
    "TIMEEPH IF99",
    "T2CMETHOD TEMPO",
    "T2CMETHOD TEMPO; EPHVER 2",
    "CORRECT_TROPOSPHERE Y; PLANET_SHAPIRO Y; NE_SW 4",
    "NO_SS_SHAPIRO Y",
    "NE_SW 8; IPM 0",
    "ECL IERS2010",
    f"{ECLIPTIC}",
    f"{ECLIPTIC}; ECL IERS2010",
    f"{ECLIPTIC}; ECL IERS1992",
    f"{ECLIPTIC}; T2CMETHOD TEMPO; EPHVER 2",
    "PMRA 300; PMDEC 300",
    "PMRV 3000; PMRA 300",
    "DSHK 1",
    "POSEPOCH; DMEPOCH; DM1 1e-3",
    "F0; F1; P0 0.00457013652506; P1 8.5e-21",
    "F3 1e-37",
    "DM1 1e-3; DM2 1e-4",
    "DM2 1e-4",
    "DM1 1e-3; DM2 1e-4; DM_SERIES POLY",
    "DM_S1YR 1e-3; DM_C1YR 1e-3",
    "DMX_0001 1e-3; DMXR1_0001 54000; DMXR2_0001 55000",
    "DMJUMP -be A 1e-3",
    "DMMODEL DM 0; DMOFF 53000 1e-3 0; DMOFF 55000 -1e-3 0; DMOFF 57000 0 0",
    "KD 2.4103e-4",
    "FDDC 10; FDDI 2.5",
    "FD1 1e-5; FD2 1e-5",
    "FD2 1e-5",
    "CM 1e-6; CM1 1e-7; TNChromIdx 4",
    "CM 20; CM1 2; TNChromIdx 4; CMEPOCH 54000",
    "NE_SW 4; NE_SW1 1",
    "GLEP_1 55100; GLPH_1 0.1; GLF0_1 1e-9; GLF1_1 1e-18; GLF2_1 1e-26; GLF0D_1 1e-9; GLTD_1 50",
    "GLEP_1 55100; GLF0D2_1 1e-9; GLTD2_1 50",
    "JUMP -be A 1e-5; JUMP MJD 54000 55000 1e-5; JUMP FREQ 1000 2000 1e-5",
    "JUMP TEL hart 1e-5",
    "JUMP NAME obs01 1e-5",
    "JUMP NAME obs010 1e-5",
    "FDJUMP1 -be A 1e-5",
    "FD1JUMP -be A 1e-5",
    "FDJUMP1 -be A 1e-5; FDJUMP_SCALE LINEAR",
    "FDJUMP1 -be A 1e-5; FDJUMPLOG N",
    "FDJUMPDM -be A 1e-3",
    "EXPEP_1 55100; EXPPH_1 1e-5; EXPTAU_1 100; EXPINDEX_1 -2",
    "GAUSEP_1 55100; GAUSAMP_1 1e-5; GAUSSIG_1 100; GAUSINDEX_1 -2",
    "WAVEEPOCH 55000; WAVE_OM 0.002; WAVE1 1e-5 2e-5",
    "SIFUNC 2 0; IFUNC1 53000 1e-5 0; IFUNC2 55000 -1e-5 0; IFUNC3 57000 0 0",
    "TZRMJD 55000.1; TZRFRQ 1400; TZRSITE hart",
    "TZRMJD 55000.1",
    "SIFUNC 2 0; IFUNC1 53000 1e-5 1 1e-6; IFUNC2 55000 -1e-5 0 1e-6; IFUNC3 57000 0 0",
    "WAVE_OM 0.002 0; WAVE1 1e-5 2e-5 1 1e-6 1e-6",
    "WAVE_OM 0.002; WAVE2 1e-5 1e-5",
    "PB 3",
    "EPHVER 3",
    "EPHVER; UNITS; NE_SW; TEMPO1 Y",
    "T2EFAC -be A 1.2; T2EQUAD -be A 0.1; ECORR -be A 0.1",
    "EFAC -be A 1.2; EQUAD -be A 0.1",
    "TNGlobalEF 1.1; TNGlobalEQ -7",
    "TNRedAmp -14; TNRedGam 3; TNRedC 10; TNDMAmp -13; TNDMGam 2; TNDMC 10",
    "TNChromAmp -14; TNChromGam 3; TNChromC 10; TNChromIdx 4",
    "TNBandNoise 400 900 -13 2 10",
]

SPIN_UP = "PB; FB0 9.389e-7; FB1 1e-20"
FAST_SPIN_UP = "PB; FB0 7.548e-6; FB1 1e-20"

ORBITS = {
    ECCENTRIC: [
        "BT; OMDOT 0.01; GAMMA 1e-3; PBDOT 1e-11; XDOT 1e-13",
        "BT; PBDOT 3e6",
        "BT; EDOT 1e-14",
        "BT; XPBDOT 1e-11",
        f"BT; {SPIN_UP}",
        f"BTX; {SPIN_UP}",
        "BTX",
        f"DD; {SHAPIRO}; OMDOT 0.01; GAMMA 1e-3; PBDOT 1e-11; XDOT 1e-13; EDOT 1e-14",
        "DD; ECCDOT 1e-14",
        "DD; A1DOT 1e-13",
        "DD; DR 1e-5; DTHETA 1e-4",
        "DD; A0 1e-6; B0 1e-6",
        "DD; XPBDOT 1e-11",
        "DD; FB1 1e-20",
        "DD; FB0 9.389e-7",
        f"DD; {SPIN_UP}",
        "DD; M2 0.3; SHAPMAX 3",
        f"DD; {SHAPIRO}; H3 1e-6; STIG 0.7",
        "DDS; M2 0.3; SHAPMAX 3; OMDOT 0.01",
        "DDH; H3 1e-6; STIG 0.7; OMDOT 0.01",
        "DDH; H3 1e-6; STIGMA 0.7",
        "DDH; H3 1e-6; H4 7e-7",
        "DDFWHE; H3 1e-6; VARSIGMA 0.7",
        "DDGR; MTOT 1.7; M2 0.4",
        "DDGR; MTOT 1.7; M2 0.4; XOMDOT 1e-3",
        f"DDK; {NODES}",
        f"DDK; {NODES}; K96 N",
        f"MSS; {SHAPIRO}; OMDOT 0.01; X2DOT 10; OM2DOT 10",
        f"T2; {NODES}; SINI KIN",
        f"T2; {SPIN_UP}",
        "T2; H3 1e-6; STIG 0.7",
        "T2; H3 1e-6; H4 7e-7",
        "T2; MTOT 1.7; M2 0.4",
        "T2; X2DOT 10; OM2DOT 10",
        f"BT1P; {SHAPIRO}",
        "NONE",
    ],
    CIRCULAR: [
        f"ELL1; {SHAPIRO}; PBDOT 1e-12; XDOT 1e-13; EPS1DOT 1e-14; EPS2DOT 1e-14",
        "ELL1; EPS1 2e-4",
        "ELL1; PBDOT 1e6",
        "ELL1; EPS1 2e-4; # PINT_version: 1.1.8",
        f"ELL1; {FAST_SPIN_UP}",
        "ELL1; FB1 1e-20",
        "ELL1; XPBDOT 1e-11",
        "ELL1; PB; FB0 7.548e-6; PBDOT 1e-11",
        "ELL1; T0 55000",
        "ELL1; M2 0.3; SHAPMAX 3",
        "ELL1H; H3 1e-6",
        "ELL1H; H3 1e-6; STIG 0.7",
        "ELL1H; H3 1e-6; H4 7e-7",
        "ELL1H; H3 1e-6; H4 7e-7; NHARM 7",
        "ELL1H; H3 1e-6; H4 7e-7; NHARMS 7",
        f"ELL1H; H3 1e-6; STIG 0.7; {FAST_SPIN_UP}",
        f"T2; {NODES}; SINI KIN",
        "T2; M2 0.3; SHAPMAX 3",
        "T2; H3 1e-6; STIG 0.7",
    ],
}

CASES = PULSAR + [f"{orbit}; BINARY {rest}" for orbit, each in ORBITS.items() for rest in each]

# Flags for half the TOAs.
FLAGS = ["-to 1e-5", "-addsat 1e-5", "-padd 0.01", "-radd 1e-5", "-dmo 1e-3", "-dm 15.991"]

# The folders of testdata/faults, each with the command that once wrote a bad file.
FAULTS = {
    "dds-to-ell1-writes-t2": "transform --binary ell1",
    "equatorial-keeps-ecl": "transform --frame equatorial",
    "fb-to-dd-nan-in-tempo2": "transform --binary dd",
    "pbdot-above-1e-7": "fit",
    "start-finish-stale": "fit",
    "tim-jumps-not-portable": "fit",
    "transform-tdb-omits-settings": "transform --units tdb",
}
