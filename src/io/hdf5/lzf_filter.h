#pragma once

#include <hdf5.h>

/* Teaches HDF5 to read h5py's LZF compression, unless it can already. */
herr_t lzf_filter_register(void);
