-- MySQL dump 10.13  Distrib 8.0.36, for Linux (x86_64)
--
-- An invented schema with invented rows, in the form that mysqldump writes.
-- ------------------------------------------------------

/*!50503 SET NAMES utf8mb4 */;
/*!40103 SET @OLD_TIME_ZONE=@@TIME_ZONE */;
/*!40103 SET TIME_ZONE='+00:00' */;

--
-- Table structure for table `im_group`
--

DROP TABLE IF EXISTS `im_group`;
CREATE TABLE `im_group` (
  `id` bigint unsigned NOT NULL COMMENT '群 ID',
  `name` varchar(64) NOT NULL COMMENT '群名称',
  `owner_id` bigint unsigned NOT NULL COMMENT '群主，im_user.id',
  `notice` varchar(255) DEFAULT NULL COMMENT '群公告',
  `is_deleted` bit(1) NOT NULL DEFAULT b'0' COMMENT '1 = 已解散',
  `created_at` timestamp NOT NULL COMMENT '创建时间',
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='群';

LOCK TABLES `im_group` WRITE;
INSERT INTO `im_group` VALUES (1764000000000000101,'Warehouse',2001,'Today\'s rota:\nearly shift first',0x00,'2023-02-06 01:00:00'),(1764000000000000102,'门店运营',2002,NULL,0x00,'2023-05-15 02:30:00'),(1764000000000000103,'年会筹备',2003,NULL,0x01,'2023-11-20 06:00:00');
UNLOCK TABLES;

--
-- Table structure for table `im_group_member`
--

DROP TABLE IF EXISTS `im_group_member`;
CREATE TABLE `im_group_member` (
  `group_id` bigint unsigned NOT NULL COMMENT 'im_group.id',
  `user_id` bigint unsigned NOT NULL COMMENT 'im_user.id',
  `role` enum('owner','admin','member') NOT NULL DEFAULT 'member' COMMENT '角色',
  `name_card` varchar(32) DEFAULT NULL COMMENT '群名片',
  `is_deleted` tinyint(1) NOT NULL DEFAULT '0' COMMENT '1 = 已退群',
  `joined_at` timestamp NOT NULL COMMENT '入群时间',
  PRIMARY KEY (`group_id`,`user_id`),
  KEY `by_user` (`user_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='群成员';

LOCK TABLES `im_group_member` WRITE;
INSERT INTO `im_group_member` VALUES (1764000000000000101,2001,'owner',NULL,0,'2023-02-06 01:00:00'),(1764000000000000101,2002,'admin','Early shift',0,'2023-02-06 01:10:00'),(1764000000000000101,2004,'member',NULL,0,'2023-03-01 03:00:00'),(1764000000000000101,2005,'member',NULL,1,'2023-03-02 03:00:00'),(1764000000000000102,2002,'owner',NULL,0,'2023-05-15 02:30:00'),(1764000000000000102,2003,'member','店长',0,'2023-05-16 07:45:00'),(1764000000000000102,2005,'member',NULL,0,'2024-01-08 00:20:00');
UNLOCK TABLES;

--
-- Table structure for table `im_user`
--

DROP TABLE IF EXISTS `im_user`;
CREATE TABLE `im_user` (
  `id` bigint unsigned NOT NULL COMMENT '用户 ID',
  `nickname` varchar(32) NOT NULL COMMENT '昵称',
  `avatar` varchar(255) DEFAULT NULL COMMENT '头像地址',
  `password` varchar(60) NOT NULL COMMENT '密码散列',
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='用户';

LOCK TABLES `im_user` WRITE;
INSERT INTO `im_user` VALUES (2001,'User 2001','https://example.com/2001.png','not-a-hash'),(2002,'User 2002',NULL,'not-a-hash'),(2003,'用户2003',NULL,'not-a-hash'),(2004,'用户2004',NULL,'not-a-hash'),(2005,'用户2005',NULL,'not-a-hash');
UNLOCK TABLES;

/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */;

-- Dump completed
