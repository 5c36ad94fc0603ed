/* An edge's attributes as networkx writes them: {'weight': 3, 'kind': 'road'}. */
#ifndef HF_IMPORT_DICTIONARY_H
#define HF_IMPORT_DICTIONARY_H

#include "import/extras.h"

/* Puts each attribute. Text that is no such dictionary is a fault only if values are wanted. */
hf_status hf_read_dictionary(hf_extras *extras, hf_word text);

#endif
