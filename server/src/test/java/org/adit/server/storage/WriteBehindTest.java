package org.adit.server.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.adit.protocol.AditException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WriteBehindTest {
    @Test
    void aSyncThatFailedInTheBackgroundFailsTheLastOne(@TempDir Path home) throws InterruptedException {
        FailingDisk disk = new FailingDisk(2);
        try (Disk.Handle file = new WriteBehind(disk.create(home.resolve("file")))) {
            file.write(0, ByteBuffer.allocate(WriteBehind.BYTES_PER_SYNC));
            for (int tries = 0; tries < 1000 && !disk.hasFailed(); tries++) {
                Thread.sleep(10);
            }
            assertThat(disk.hasFailed()).isTrue();
            file.write(0, ByteBuffer.allocate(WriteBehind.BYTES_PER_SYNC));

            assertThatThrownBy(file::sync).isInstanceOf(AditException.class).hasMessageContaining("space");
        }
    }
}
