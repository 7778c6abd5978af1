package org.sassim.domain.scsi.target;

import org.sassim.domain.scsi.ScsiTask;

/**
 * Read data that the library makes itself, which is safe to ask for inside ST_TTS, frame by frame.
 * A model's data is fetched ahead instead.
 */
@FunctionalInterface
public interface FrameSource extends ScsiTask.DataSource {}
