/** All that a program needs of its host. The file's name is the name of the import module. */

export declare function fd_read(fd: u32, buffers: usize, count: u32, transferred: usize): u32;
export declare function fd_write(fd: u32, buffers: usize, count: u32, transferred: usize): u32;
export declare function clock_time_get(clock: u32, precision: u64, time: usize): u32;
export declare function proc_exit(code: u32): void;
