/* The one place where an instruction set is chosen, for every list model and for values. */
#ifndef HF_MODEL_KERNEL_H
#define HF_MODEL_KERNEL_H

typedef enum hf_instruction_set {
    HF_SET_SCALAR,
    HF_SET_NEON,
    HF_SET_AVX2,   /* with BMI, BMI2, LZCNT and POPCNT */
    HF_SET_AVX512, /* all of HF_SET_AVX2, and AVX-512 F, BW, VL and VBMI */
    HF_INSTRUCTION_SETS
} hf_instruction_set;

/* The best that this CPU has, unless HYPERFAST_KERNEL names a lesser one that it has too. */
hf_instruction_set hf_choose_instruction_set(void);

/* As hf_kernel and HYPERFAST_KERNEL spell it. */
const char *hf_instruction_set_name(hf_instruction_set set);

#endif
